package io.headroom.jobs.internal.ledger;

import io.headroom.domain.internal.market.SetpointRamp;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.schemas.Baseline;
import java.time.Instant;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The aFRR energy that the TSO requested of a pool in one quarter-hour, minute by minute. */
final class ActivationProfile {
    /** The requested energy, by minute. Upward is positive. */
    final double[] requestedWh = new double[Quarters.MINUTES];

    final double[] baselineWh = new double[Quarters.MINUTES];

    /** By minute: the ids of the assets that were not under control during that minute. */
    final List<Set<String>> absent =
            Stream.<Set<String>>generate(HashSet::new).limit(Quarters.MINUTES).toList();

    /** By asset id: the asset's part of the upward requests, in kW times seconds. The next map is for downward ones. */
    final Map<String, Double> upWeights = new HashMap<>();

    final Map<String, Double> downWeights = new HashMap<>();

    @Nullable
    Double upBidEurMwh;

    @Nullable
    Double downBidEurMwh;

    /** @param baselines in order of time, from before the quarter-hour's start until its end */
    ActivationProfile(List<Baseline> baselines, Instant start, double fullPowerS) {
        var ramp = new SetpointRamp(fullPowerS);
        for (int i = 0; i < baselines.size(); i++) {
            Baseline baseline = baselines.get(i);
            double fromS = Quarters.secondsBetween(start, baseline.getTime());
            double setpointKw = baseline.getSetpointKw();
            ramp.applySetpoint(fromS, setpointKw);
            double toS = Math.min(
                    Quarters.SECONDS,
                    i + 1 < baselines.size()
                            ? Quarters.secondsBetween(
                                    start, baselines.get(i + 1).getTime())
                            : Quarters.SECONDS);
            for (double atS = Math.max(0, fromS); atS < toS; ) {
                int minute = (int) (atS / 60);
                double seconds = Math.min(toS, 60.0 * (minute + 1)) - atS;
                requestedWh[minute] += ramp.owedWh(atS, seconds);
                baselineWh[minute] += baseline.getBaselineKw() * seconds / 3.6;
                absent.get(minute).addAll(baseline.getAbsent());
                atS += seconds;
            }
            if (setpointKw != 0 && toS > Math.max(0, fromS)) {
                addSharesAndBidPrice(baseline, toS - Math.max(0, fromS));
            }
        }
    }

    private void addSharesAndBidPrice(Baseline baseline, double seconds) {
        boolean isUp = baseline.getSetpointKw() > 0;
        baseline.getSharesKw()
                .forEach((id, kw) -> (isUp ? upWeights : downWeights)
                        .merge(id, Math.max(0, isUp ? kw : -kw) * seconds, Double::sum));
        Double bidEurMwh = baseline.getBidEurMwh();
        if (bidEurMwh != null && isUp) {
            upBidEurMwh = Math.max(bidEurMwh, Objects.requireNonNullElse(upBidEurMwh, bidEurMwh));
        } else if (bidEurMwh != null) {
            downBidEurMwh = Math.min(bidEurMwh, Objects.requireNonNullElse(downBidEurMwh, bidEurMwh));
        }
    }
}
