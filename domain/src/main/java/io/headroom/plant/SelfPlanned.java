package io.headroom.plant;

import java.util.Optional;

/** A plant that brings its own backward pass. The worker makes plans, ladders and bid curves of it. Its pumps switch freely. */
public interface SelfPlanned extends PlantModel {
    ValueFunction solve(Horizon horizon);

    /** The hard limit that a step would break, if any; it is checked apart from {@link #solve}. */
    Optional<String> fault(double[] from, double[] to, double[] factors, double[] conditions, ControlInput input);

    /** What is lacking while the gauge reads this, outside the band. */
    Shortfall shortfall(double level, Band band);
}
