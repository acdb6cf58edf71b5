package io.headroom.desk.internal.action;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonTypeName;
import io.headroom.schemas.AssetMode;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The JSON bodies of the operators' actions. Each may have a note, which is added to the audit entry. */
public final class ActionRequests {
    private ActionRequests() {}

    /**
     * Approves a plan.
     *
     * @param sequence the sequence number of the plan that the operator has seen
     * @param hours how long the plan may be followed; 6 if left out
     */
    public record Approve(
            Long sequence, @Nullable Double hours, @Nullable String note) {}

    /** Rejects the plan with this sequence number. */
    public record Reject(Long sequence, @Nullable String note) {}

    /** Sets the mode of an asset. This mode takes precedence over the one in the fleet file. */
    public record SetMode(AssetMode mode, @Nullable String note) {}

    /**
     * Takes an asset away from the planner for some minutes.
     *
     * @param modes the mode of each actuator that is to run; if left out, the plant is on local control
     */
    public record SetOverride(
            Double minutes,
            @JsonProperty("pumps") @Nullable Map<String, String> modes,
            @Nullable Double gateM3s,
            @Nullable String note) {}

    /** Takes one actuator out of service, or puts it back. */
    public record SetService(Boolean outOfService, @Nullable String note) {}

    /** Acknowledges the alarms with these ids. */
    public record Acknowledge(List<String> ids, @Nullable String note) {}

    /** The body of an action that takes nothing but a note. */
    @JsonTypeName("Plain")
    public record NoteOnly(@Nullable String note) {}
}
