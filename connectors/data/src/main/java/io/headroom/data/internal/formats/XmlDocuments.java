package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.Harvest;
import io.headroom.settings.internal.text.Place;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Recognises an XML document's format by its root element, and passes the document to the reader for that format. */
final class XmlDocuments {
    private XmlDocuments() {}

    static void read(Place source, Reader text, Harvest harvest) throws IOException {
        List<Consumer<Xml.Element>> reader = new ArrayList<>();
        Xml.walk(source, text, element -> {
            if (reader.isEmpty()) {
                reader.add(
                        switch (element.root()) {
                            case "publication_marketdocument", "balancing_marketdocument", "gl_marketdocument" ->
                                new EntsoeXml(harvest);
                            case "acknowledgement_marketdocument" -> each -> acknowledgement(each, harvest);
                            case "timeseries" -> new PiXml(harvest);
                            case "imbalanceprice", "balance_delta", "response" -> new TennetXml(harvest);
                            default ->
                                throw source.error("XML with the root " + Place.quote(element.root())
                                        + " is no format that Headroom reads");
                        });
            }
            reader.get(0).accept(element);
        });
    }

    /** ENTSO-E uses one reason code for "no data" and for "bad request", so only the text tells them apart. */
    private static void acknowledgement(Xml.Element element, Harvest harvest) {
        if (element.is("text")
                && element.text().regionMatches(true, 0, "No matching data", 0, "No matching data".length())) {
            harvest.noData("ENTSO-E says: " + element.text());
        } else if (element.is("text")) {
            throw element.place().error("ENTSO-E refused the request: " + element.text());
        }
    }
}
