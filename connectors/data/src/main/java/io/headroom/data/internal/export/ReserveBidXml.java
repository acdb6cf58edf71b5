package io.headroom.data.internal.export;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.UUID;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/** Writes a day's aFRR bids as an IEC 62325-451-7 ReserveBid_MarketDocument, version 7.4. */
public final class ReserveBidXml {
    private static final String NAMESPACE = "urn:iec62325.351:tc57wg16:451-7:reservebiddocument:7:4";
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm'Z'").withZone(ZoneOffset.UTC);
    private static final String EIC_SCHEME = "A01";
    private static final String EAN_SCHEME = "A10";

    private final XMLStreamWriter xml;
    private final MarketRules market;
    private int depth = 1;

    private ReserveBidXml(XMLStreamWriter xml, MarketRules market) {
        this.xml = xml;
        this.market = market;
    }

    /** Returns the document. The receiver is the EIC that identifies the TSO as a market party. */
    public static String toXml(BidMessage message, Pool pool, MarketRules market, String receiverEic) {
        if (pool.bspEan().isEmpty()) {
            throw new BadInputException(
                    "pool " + pool.id() + " has no bsp_ean, which a ReserveBid document names as its sender");
        }
        var text = new StringWriter();
        try {
            new ReserveBidXml(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), market)
                    .writeDocument(message, pool, receiverEic);
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private void writeDocument(BidMessage message, Pool pool, String receiverEic) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeStartElement("ReserveBid_MarketDocument");
        xml.writeDefaultNamespace(NAMESPACE);
        // A day can have more messages than the 999 revisions that the format allows, so each message is the first
        // revision of a new document.
        writeLeaf("mRID", uuidOf(pool.id() + "/" + message.getDay() + "/" + message.getRevision()));
        writeLeaf("revisionNumber", "1");
        writeLeaf("type", "A37");
        writeLeaf("process.processType", "A51");
        writeCodedLeaf("sender_MarketParticipant.mRID", EAN_SCHEME, pool.bspEan());
        writeLeaf("sender_MarketParticipant.marketRole.type", "A46");
        writeCodedLeaf("receiver_MarketParticipant.mRID", EIC_SCHEME, receiverEic);
        writeLeaf("receiver_MarketParticipant.marketRole.type", "A04");
        writeLeaf(
                "createdDateTime",
                message.getTime().truncatedTo(ChronoUnit.SECONDS).toString());
        writeInterval(
                "reserveBid_Period.timeInterval",
                market.firstQuarterOf(message.getDay()),
                market.firstQuarterOf(message.getDay().plusDays(1)));
        writeCodedLeaf("domain.mRID", EIC_SCHEME, market.areaEic());
        for (Bid bid : message.getBids()) {
            for (BidLine line : bid.getLines()) {
                writeSeries(bid, line);
            }
        }
        endElement();
        xml.close();
    }

    private void writeSeries(Bid bid, BidLine line) throws XMLStreamException {
        startElement("Bid_TimeSeries");
        writeLeaf("mRID", uuidOf(bid.getReference() + "/" + line.getStart()));
        writeLeaf("businessType", "B74");
        writeCodedLeaf("acquiring_Domain.mRID", EIC_SCHEME, market.areaEic());
        writeCodedLeaf("connecting_Domain.mRID", EIC_SCHEME, market.areaEic());
        writeLeaf("quantity_Measurement_Unit.name", "MAW");
        writeLeaf("currency_Unit.name", "EUR");
        writeLeaf("divisible", "A01");
        startElement("status");
        writeLeaf("value", "A06");
        endElement();
        writeLeaf("flowDirection.direction", bid.getMw() > 0 ? "A01" : "A02");
        writeLeaf("energyPrice_Measurement_Unit.name", "MWH");
        writeLeaf("standard_MarketProduct.marketProductType", "A01");
        startElement("Period");
        writeInterval("timeInterval", Quarters.of(line.getStart()), Quarters.of(line.getStart()) + 1);
        writeLeaf("resolution", "PT15M");
        startElement("Point");
        writeLeaf("position", "1");
        writeLeaf("quantity.quantity", Integer.toString(Math.abs(bid.getMw())));
        writeLeaf("energy_Price.amount", String.format(Locale.ROOT, "%.2f", line.getEurMwh()));
        endElement();
        endElement();
        endElement();
    }

    private void writeInterval(String name, long firstQuarter, long endQuarter) throws XMLStreamException {
        startElement(name);
        writeLeaf("start", MINUTES.format(Quarters.start(firstQuarter)));
        writeLeaf("end", MINUTES.format(Quarters.start(endQuarter)));
        endElement();
    }

    private void writeLeaf(String name, String text) throws XMLStreamException {
        writeCodedLeaf(name, "", text);
    }

    private void writeCodedLeaf(String name, String scheme, String text) throws XMLStreamException {
        startElement(name);
        if (!scheme.isEmpty()) {
            xml.writeAttribute("codingScheme", scheme);
        }
        xml.writeCharacters(text);
        xml.writeEndElement();
        depth--;
    }

    private void startElement(String name) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth++));
        xml.writeStartElement(name);
    }

    private void endElement() throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(--depth));
        xml.writeEndElement();
    }

    /** Derives a stable id that fits the format's 60 characters, however long the pool's name is. */
    private static String uuidOf(String name) {
        return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }
}
