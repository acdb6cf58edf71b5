package io.headroom.jobs.internal.estimate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.headroom.domain.internal.estimate.KalmanFilter;
import io.headroom.domain.internal.estimate.StateEstimate;
import io.headroom.plant.ControlInput;
import io.headroom.plant.PlantModel;
import io.headroom.settings.testing.TestFleets;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Runs the Kalman filter on a shipped plant whose true parameters differ from its fleet file. */
class ParameterEstimationTest {
    @Test
    void theFilterFindsWornPumpsAndAGatesCoefficient() {
        PlantModel model = TestFleets.read(TestFleets.shipped("ijmuiden"))
                .definition()
                .assets()
                .get(0)
                .model();
        var filter = new KalmanFilter(model);
        var noise = new Random(9);
        double[] level = {-0.4};
        StateEstimate estimate = filter.initialEstimate(level);
        for (int step = 0; step < 14 * 96; step++) {
            var period = new KalmanFilter.Period(
                    new double[] {120, 0, 0},
                    new ControlInput(step % 48 < 16 ? 200 : 0, 0, step % 48 >= 40 ? 400 : 0, 0),
                    900);
            level = model.advance(level, new double[] {0.92, 0.85, 1}, period.conditions(), period.input(), 900);
            estimate = filter.correct(
                    filter.predict(estimate, period), new double[] {level[0] + 0.002 * noise.nextGaussian()});
        }
        assertThat(estimate.factors()).containsExactly(new double[] {0.92, 0.85, 1}, within(0.03));
    }
}
