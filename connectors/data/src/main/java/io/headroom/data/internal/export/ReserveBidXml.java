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
    private static final String EIC = "A01";
    private static final String EAN = "A10";

    private final XMLStreamWriter xml;
    private final MarketRules market;
    private int depth = 1;

    private ReserveBidXml(XMLStreamWriter xml, MarketRules market) {
        this.xml = xml;
        this.market = market;
    }

    /** Returns the document. The receiver is the EIC that identifies the TSO as a market party. */
    public static String of(BidMessage message, Pool pool, MarketRules market, String receiverEic) {
        if (pool.bspEan().isEmpty()) {
            throw new BadInputException(
                    "pool " + pool.id() + " has no bsp_ean, which a ReserveBid document names as its sender");
        }
        var text = new StringWriter();
        try {
            new ReserveBidXml(XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text), market)
                    .document(message, pool, receiverEic);
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private void document(BidMessage message, Pool pool, String receiverEic) throws XMLStreamException {
        xml.writeStartDocument("UTF-8", "1.0");
        xml.writeCharacters("\n");
        xml.writeStartElement("ReserveBid_MarketDocument");
        xml.writeDefaultNamespace(NAMESPACE);
        // A day can have more messages than the 999 revisions that the format allows, so each message is the first
        // revision of a new document.
        leaf("mRID", id(pool.id() + "/" + message.getDay() + "/" + message.getRevision()));
        leaf("revisionNumber", "1");
        leaf("type", "A37");
        leaf("process.processType", "A51");
        coded("sender_MarketParticipant.mRID", EAN, pool.bspEan());
        leaf("sender_MarketParticipant.marketRole.type", "A46");
        coded("receiver_MarketParticipant.mRID", EIC, receiverEic);
        leaf("receiver_MarketParticipant.marketRole.type", "A04");
        leaf(
                "createdDateTime",
                message.getTime().truncatedTo(ChronoUnit.SECONDS).toString());
        interval(
                "reserveBid_Period.timeInterval",
                market.firstQuarterOf(message.getDay()),
                market.firstQuarterOf(message.getDay().plusDays(1)));
        coded("domain.mRID", EIC, market.areaEic());
        for (Bid bid : message.getBids()) {
            for (BidLine line : bid.getLines()) {
                series(bid, line);
            }
        }
        close();
        xml.close();
    }

    private void series(Bid bid, BidLine line) throws XMLStreamException {
        open("Bid_TimeSeries");
        leaf("mRID", id(bid.getReference() + "/" + line.getStart()));
        leaf("businessType", "B74");
        coded("acquiring_Domain.mRID", EIC, market.areaEic());
        coded("connecting_Domain.mRID", EIC, market.areaEic());
        leaf("quantity_Measurement_Unit.name", "MAW");
        leaf("currency_Unit.name", "EUR");
        leaf("divisible", "A01");
        open("status");
        leaf("value", "A06");
        close();
        leaf("flowDirection.direction", bid.getMw() > 0 ? "A01" : "A02");
        leaf("energyPrice_Measurement_Unit.name", "MWH");
        leaf("standard_MarketProduct.marketProductType", "A01");
        open("Period");
        interval("timeInterval", Quarters.of(line.getStart()), Quarters.of(line.getStart()) + 1);
        leaf("resolution", "PT15M");
        open("Point");
        leaf("position", "1");
        leaf("quantity.quantity", Integer.toString(Math.abs(bid.getMw())));
        leaf("energy_Price.amount", String.format(Locale.ROOT, "%.2f", line.getEurMwh()));
        close();
        close();
        close();
    }

    private void interval(String name, long firstQuarter, long endQuarter) throws XMLStreamException {
        open(name);
        leaf("start", MINUTES.format(Quarters.start(firstQuarter)));
        leaf("end", MINUTES.format(Quarters.start(endQuarter)));
        close();
    }

    private void leaf(String name, String text) throws XMLStreamException {
        coded(name, "", text);
    }

    private void coded(String name, String scheme, String text) throws XMLStreamException {
        open(name);
        if (!scheme.isEmpty()) {
            xml.writeAttribute("codingScheme", scheme);
        }
        xml.writeCharacters(text);
        xml.writeEndElement();
        depth--;
    }

    private void open(String name) throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(depth++));
        xml.writeStartElement(name);
    }

    private void close() throws XMLStreamException {
        xml.writeCharacters("\n" + "  ".repeat(--depth));
        xml.writeEndElement();
    }

    /** Derives a stable id that fits the format's 60 characters, however long the pool's name is. */
    private static String id(String name) {
        return UUID.nameUUIDFromBytes(name.getBytes(StandardCharsets.UTF_8)).toString();
    }
}
