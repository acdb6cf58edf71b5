package io.headroom.data.internal.export;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.domain.internal.fleet.FleetIndex;
import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import io.headroom.settings.testing.TestFleets;
import java.io.StringReader;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

class BidExportTest {
    @Test
    void reserveBidXmlHasASeriesForEachBidAndQuarterHour() throws Exception {
        FleetIndex fleet = TestFleets.read(TestFleets.smallPool(), "pools.p.bsp_ean='8716867000009'");
        Instant last = Instant.parse("2024-10-27T22:45:00Z");
        var message = new BidMessage(
                TestFleets.SMALL_POOL_ID,
                LocalDate.of(2024, 10, 27),
                7,
                last.minusSeconds(2_700),
                List.of(
                        new Bid(
                                "a",
                                -1,
                                20.0,
                                List.of(new BidLine(last.minusSeconds(900), -12.5), new BidLine(last, 3.0))),
                        new Bid("b", 4, 20.0, List.of(new BidLine(last, 150.0)))));
        var parsers = DocumentBuilderFactory.newDefaultNSInstance();
        Document xml = parsers.newDocumentBuilder()
                .parse(new InputSource(new StringReader(ReserveBidXml.toXml(
                        message, fleet.pool(TestFleets.SMALL_POOL_ID), fleet.market(), "10X-A<B"))));

        assertThat(xml.getDocumentElement().getNamespaceURI()).endsWith("reservebiddocument:7:4");
        assertThat(texts(xml, "receiver_MarketParticipant.mRID")).containsExactly("10X-A<B");
        assertThat(texts(xml, "start").get(0) + texts(xml, "end").get(0))
                .isEqualTo("2024-10-26T22:00Z2024-10-27T23:00Z");
        assertThat(texts(xml, "flowDirection.direction")).containsExactly("A02", "A02", "A01");
        assertThat(texts(xml, "quantity.quantity")).containsExactly("1", "1", "4");
        assertThat(texts(xml, "energy_Price.amount")).containsExactly("-12.50", "3.00", "150.00");
        assertThat(texts(xml, "mRID")).doesNotHaveDuplicates();
        assertThat(BidFiles.toCsv(message, fleet.market())).contains("b,2024-10-27,100,2024-10-27T22:45:00Z,4,20,150");
    }

    private static List<String> texts(Document xml, String element) {
        var nodes = xml.getElementsByTagName(element);
        return IntStream.range(0, nodes.getLength())
                .mapToObj(i -> nodes.item(i).getTextContent())
                .toList();
    }
}
