package io.headroom.schemas.internal.records;

import io.headroom.schemas.Bid;
import io.headroom.schemas.BidLine;
import io.headroom.schemas.BidMessage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** What one aFRR bid offers in one quarter-hour. Upward is positive. */
public record AfrrOffer(String reference, int mw, double eurMwh) {

    public static List<AfrrOffer> inQuarter(BidMessage message, Instant quarterStart) {
        List<AfrrOffer> offers = new ArrayList<>();
        for (Bid bid : message.getBids()) {
            for (BidLine line : bid.getLines()) {
                if (line.getStart().equals(quarterStart)) {
                    offers.add(new AfrrOffer(bid.getReference(), bid.getMw(), line.getEurMwh()));
                }
            }
        }
        return offers;
    }

    /** The total power of the direction that offers more, with upward positive. A tie goes to downward. */
    public static double largerSideKw(List<AfrrOffer> offers) {
        double upKw = totalKw(offers, 1);
        double downKw = totalKw(offers, -1);
        return upKw > downKw ? upKw : -downKw;
    }

    /** The total power offered in a direction, which is 1 for upward and -1 for downward. */
    public static double totalKw(List<AfrrOffer> offers, int direction) {
        return 1000.0
                * offers.stream()
                        .mapToInt(afrrOffer -> Math.max(0, direction * afrrOffer.mw))
                        .sum();
    }
}
