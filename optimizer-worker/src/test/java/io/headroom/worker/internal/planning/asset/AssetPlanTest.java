package io.headroom.worker.internal.planning.asset;

import static org.assertj.core.api.Assertions.assertThat;

import io.headroom.plant.PlanLimit;
import io.headroom.schemas.BindingLimit;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class AssetPlanTest {
    @Test
    void everyLimitThatAPlannerCanNameCanBePublished() {
        assertThat(Arrays.stream(PlanLimit.values()).map(AssetPlan::toRecord))
                .containsExactlyInAnyOrder(BindingLimit.values());
    }
}
