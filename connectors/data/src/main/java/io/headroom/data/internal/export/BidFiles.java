package io.headroom.data.internal.export;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.headroom.domain.internal.fleet.Pool;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;

/** Writes a day's aFRR bids as JSON or CSV. Quarter-hours are numbered from 1 in the local day, as TenneT does. */
public final class BidFiles {
    private BidFiles() {}

    public static String toJson(BidMessage message, Pool pool, MarketRules market) {
        ObjectNode root = new ObjectMapper()
                .createObjectNode()
                .put("pool", pool.id())
                .put("bsp_ean", pool.bspEan())
                .put("day", message.getDay().toString())
                .put("revision", message.getRevision())
                .put("sent", message.getTime().toString());
        var bids = root.putArray("bids");
        for (Bid bid : message.getBids()) {
            var lines = bids.addObject()
                    .put("reference", bid.getReference())
                    .put("mw", bid.getMw())
                    .put("ramp_percent_min", bid.getRampPercentMin())
                    .putArray("lines");
            bid.getLines()
                    .forEach(line -> lines.addObject()
                            .put("isp", ispNumber(line, message, market))
                            .put("start", line.getStart().toString())
                            .put("eur_mwh", line.getEurMwh()));
        }
        return root.toPrettyString() + "\n";
    }

    public static String toCsv(BidMessage message, MarketRules market) {
        var text = new StringBuilder();
        var csvWriter = new CsvWriter(text, "reference", "day", "isp", "start", "mw", "ramp_percent_min", "eur_mwh");
        for (Bid bid : message.getBids()) {
            bid.getLines()
                    .forEach(line -> csvWriter.writeRow(
                            bid.getReference(),
                            message.getDay(),
                            ispNumber(line, message, market),
                            line.getStart(),
                            bid.getMw(),
                            bid.getRampPercentMin(),
                            line.getEurMwh()));
        }
        return text.toString();
    }

    private static long ispNumber(BidLine line, BidMessage message, MarketRules market) {
        return Quarters.of(line.getStart()) - market.firstQuarterOf(message.getDay()) + 1;
    }
}
