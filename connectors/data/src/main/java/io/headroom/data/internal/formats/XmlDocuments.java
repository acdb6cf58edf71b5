package io.headroom.data.internal.formats;

import io.headroom.data.internal.series.SeriesCollector;
import io.headroom.settings.internal.text.InputLocation;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Recognises an XML document's format by its root element, and passes the document to the reader for that format. */
final class XmlDocuments {
    private XmlDocuments() {}

    static void read(InputLocation source, Reader text, SeriesCollector collector) throws IOException {
        List<Consumer<XmlWalker.Element>> reader = new ArrayList<>();
        XmlWalker.walk(source, text, element -> {
            if (reader.isEmpty()) {
                reader.add(
                        switch (element.rootName()) {
                            case "publication_marketdocument", "balancing_marketdocument", "gl_marketdocument" ->
                                new EntsoeXml(collector);
                            case "acknowledgement_marketdocument" -> each -> readAcknowledgement(each, collector);
                            case "timeseries" -> new PiXml(collector);
                            case "imbalanceprice", "balance_delta", "response" -> new TennetXml(collector);
                            default ->
                                throw source.error("XML with the root " + InputLocation.quote(element.rootName())
                                        + " is not a format that Headroom reads");
                        });
            }
            reader.get(0).accept(element);
        });
    }

    /** ENTSO-E uses one reason code for "no data" and for "bad request", so only the text tells them apart. */
    private static void readAcknowledgement(XmlWalker.Element element, SeriesCollector collector) {
        if (element.is("text")
                && element.text().regionMatches(true, 0, "No matching data", 0, "No matching data".length())) {
            collector.reportNoData("ENTSO-E says: " + element.text());
        } else if (element.is("text")) {
            throw element.location().error("ENTSO-E refused the request: " + element.text());
        }
    }
}
