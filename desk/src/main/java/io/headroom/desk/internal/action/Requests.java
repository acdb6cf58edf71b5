package io.headroom.desk.internal.action;

import io.headroom.schemas.AssetMode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The bodies of the actions. A note goes into the audit entry. */
public final class Requests {
    private Requests() {}

    /**
     * Names the plan that the operator has seen.
     *
     * @param hours how long the plan may be followed; 6 if left out */
    public record Approve(
            Long sequence, @Nullable Double hours, @Nullable String note) {}

    /** Names the plan that the operator has seen. */
    public record Reject(Long sequence, @Nullable String note) {}

    /** It outlasts the mode in the fleet file. */
    public record SetMode(AssetMode mode, @Nullable String note) {}

    /**
     * Takes the asset from the planner for a while.
     *
     * @param pumps the mode of each pump that is to run; left out, the plant is on its own control */
    public record SetOverride(
            Double minutes,
            @Nullable Map<String, String> pumps,
            @Nullable Double gateM3s,
            @Nullable String note) {}

    /** For one pump. */
    public record SetService(Boolean outOfService, @Nullable String note) {}

    /** By the ids of the alarms. */
    public record Acknowledge(List<String> ids, @Nullable String note) {}

    /** For an action that takes nothing else. */
    public record Plain(@Nullable String note) {}
}
