package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonTypeName;
import io.headroom.desk.internal.action.ActionRequests;
import io.headroom.desk.internal.action.OperatorActions;
import io.headroom.desk.internal.action.RequestRefusedException;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.view.AlarmRow;
import io.headroom.desk.internal.view.AssetRow;
import io.headroom.desk.internal.view.AssetStep;
import io.headroom.desk.internal.view.AssetView;
import io.headroom.desk.internal.view.AuditRow;
import io.headroom.desk.internal.view.FeedRow;
import io.headroom.desk.internal.view.FleetView;
import io.headroom.desk.internal.view.PoolView;
import io.headroom.desk.internal.view.QuarterRow;
import io.headroom.desk.internal.view.Status;
import io.headroom.desk.internal.view.TradingView;
import io.headroom.domain.internal.fleet.Asset;
import io.headroom.domain.internal.fleet.MarketPolicy;
import io.headroom.schemas.Audit;
import io.javalin.http.Context;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Defines every route under {@code /api}, apart from the event stream and the OpenAPI document. */
final class DeskApi {
    private static final int DEFAULT_PAGE_SIZE = 100;
    private static final Map<String, String> SEARCH_PARAMETERS =
            Map.of("search", "Words that must all occur in an asset's id, name, owner, pool, mode or condition.");
    private static final Map<String, String> DAY_PARAMETERS = Map.of(
            "pool",
            "One pool. Default: all together.",
            "day",
            "A local day, from two days ago until tomorrow. Default: today.");
    private static final String LIMIT_DESCRIPTION = "How many rows to list. Default: " + DEFAULT_PAGE_SIZE + ".";

    /** The sender of a request. The name is null if the request has no token. */
    @JsonTypeName("Me")
    record Caller(@Nullable String name, DeskUser.Role role) {}

    /**
     * The first page of the alarms.
     *
     * @param total the number of alarms, including those that are not listed
     */
    record AlarmList(int total, List<AlarmRow> alarms) {}

    record FeedList(List<FeedRow> feeds) {}

    record AuditList(List<AuditRow> entries) {}

    @FunctionalInterface
    private interface ActionHandler<T> {
        List<Audit> run(String by, Context request, T body);
    }

    private final DeskReadModel readModel;
    private final MarketPolicy marketPolicy;
    private final AccessGuard guard;
    private final List<ApiRoute> routes = new ArrayList<>();

    DeskApi(
            DeskReadModel readModel,
            MarketPolicy marketPolicy,
            AccessGuard guard,
            OperatorActions actions,
            Supplier<Status> status) {
        this.readModel = readModel;
        this.marketPolicy = marketPolicy;
        this.guard = guard;
        addJsonRead(
                "/api/status",
                "The clock, whether the figures are stale, and the open alarms.",
                Map.of(),
                Status.class,
                request -> status.get());
        addJsonRead(
                "/api/me",
                "The name and role of the user whose token the request carries.",
                Map.of(),
                Caller.class,
                request -> guard.authenticate(request)
                        .map(user -> new Caller(user.name, user.role))
                        .orElse(new Caller(null, DeskUser.Role.VIEWER)));
        addMarketAndAssetReads();
        addAlarmFeedAndAuditReads();
        addActions(actions);
    }

    List<ApiRoute> routes() {
        return routes;
    }

    private void addMarketAndAssetReads() {
        addJsonRead(
                "/api/trading",
                "The running quarter-hour, the day, open orders and gate closures.",
                DAY_PARAMETERS,
                TradingView.class,
                this::trading);
        addCsvRead(
                "/api/trading.csv",
                "The day's quarter-hours.",
                DAY_PARAMETERS,
                QuarterRow.class,
                request -> trading(request).quarters());
        addJsonRead(
                "/api/pools/{id}",
                "Flexibility against bids, and the setpoint against delivery.",
                Map.of(),
                PoolView.class,
                request -> PoolView.of(readModel, readModel.fleet().pool(requirePool("id", request.pathParam("id")))));
        addJsonRead(
                "/api/assets",
                "The fleet, worst first.",
                Map.of(
                        "search",
                        requireNonNull(SEARCH_PARAMETERS.get("search")),
                        "offset",
                        "How many assets to skip.",
                        "limit",
                        LIMIT_DESCRIPTION),
                FleetView.class,
                request -> FleetView.of(
                        readModel,
                        searchParameter(request),
                        countParameter(request, "offset", 0),
                        countParameter(request, "limit", DEFAULT_PAGE_SIZE)));
        addCsvRead(
                "/api/assets.csv",
                "The fleet, worst first.",
                SEARCH_PARAMETERS,
                AssetRow.class,
                request -> FleetView.of(readModel, searchParameter(request), 0, Integer.MAX_VALUE)
                        .assets());
        addJsonRead(
                "/api/assets/{id}",
                "One asset, its last day and its plan.",
                Map.of(),
                AssetView.class,
                request -> AssetView.of(readModel, requireAsset(request)));
        addCsvRead(
                "/api/assets/{id}/steps.csv",
                "An asset's last day and its plan.",
                Map.of(),
                AssetStep.class,
                request -> AssetView.of(readModel, requireAsset(request)).steps());
    }

    private void addAlarmFeedAndAuditReads() {
        addJsonRead(
                "/api/alarms",
                "The latest alarm of each kind for each asset and pool, open ones first.",
                Map.of("limit", LIMIT_DESCRIPTION),
                AlarmList.class,
                request -> {
                    List<AlarmRow> all = AlarmRow.all(readModel, alarm -> true);
                    return new AlarmList(
                            all.size(),
                            all.stream()
                                    .limit(countParameter(request, "limit", DEFAULT_PAGE_SIZE))
                                    .toList());
                });
        addCsvRead(
                "/api/alarms.csv",
                "All alarms, as CSV.",
                Map.of(),
                AlarmRow.class,
                request -> AlarmRow.all(readModel, alarm -> true));
        addJsonRead(
                "/api/feeds",
                "The age and state of each external feed.",
                Map.of(),
                FeedList.class,
                request -> new FeedList(FeedRow.all(readModel)));
        addJsonRead(
                "/api/audit",
                "The latest actions, newest first. The audit topic has them all.",
                Map.of("limit", LIMIT_DESCRIPTION),
                AuditList.class,
                request -> new AuditList(AuditRow.latest(readModel).stream()
                        .limit(countParameter(request, "limit", DEFAULT_PAGE_SIZE))
                        .toList()));
        addCsvRead(
                "/api/audit.csv",
                "The latest actions, as CSV.",
                Map.of(),
                AuditRow.class,
                request -> AuditRow.latest(readModel));
    }

    private void addActions(OperatorActions actions) {
        addAction(
                "/api/assets/{id}/approve",
                "Follow the latest plan of an advisory asset, for the given hours (default: 6).",
                ActionRequests.Approve.class,
                (by, request, body) -> actions.approve(by, requireAsset(request), body));
        addAction(
                "/api/assets/{id}/reject",
                "Reject the latest plan, or withdraw the approval of the one that is followed.",
                ActionRequests.Reject.class,
                (by, request, body) -> actions.reject(by, requireAsset(request), body));
        addAction(
                "/api/assets/{id}/mode",
                "Set the asset's mode.",
                ActionRequests.SetMode.class,
                (by, request, body) -> actions.setMode(by, requireAsset(request), body));
        addAction(
                "/api/assets/{id}/override",
                "For 1 to 1,440 minutes, run the actuators in the modes that the field pumps gives. Without that field, put the plant on local control.",
                ActionRequests.SetOverride.class,
                (by, request, body) -> actions.override(by, requireAsset(request), body));
        addAction(
                "/api/assets/{id}/override/end",
                "End an override early.",
                ActionRequests.NoteOnly.class,
                (by, request, body) -> actions.endOverride(by, requireAsset(request), body));
        addAction(
                "/api/assets/{id}/pumps/{pump}/service",
                "Take an actuator, such as a pump or a heater, out of service, or put it back.",
                ActionRequests.SetService.class,
                (by, request, body) -> actions.setService(by, requireAsset(request), request.pathParam("pump"), body));
        addAction(
                "/api/alarms/acknowledge",
                "Acknowledge alarms.",
                ActionRequests.Acknowledge.class,
                (by, request, body) -> actions.acknowledge(by, body));
        addAction(
                "/api/fleet/hand-back",
                "Hand the whole fleet back to local control.",
                ActionRequests.NoteOnly.class,
                (by, request, body) -> actions.handBack(by, true, body));
        addAction(
                "/api/fleet/resume",
                "Return every asset to its mode.",
                ActionRequests.NoteOnly.class,
                (by, request, body) -> actions.handBack(by, false, body));
    }

    private <T extends Record> void addJsonRead(
            String path, String summary, Map<String, String> query, Class<T> responseType, Function<Context, T> view) {
        addRead(path, summary, query, responseType, view::apply);
    }

    private <T extends Record> void addCsvRead(
            String path, String summary, Map<String, String> query, Class<T> rowType, Function<Context, List<T>> rows) {
        addRead(path, summary, query, rowType, request -> CsvRows.write(rowType, rows.apply(request)));
    }

    private void addRead(
            String path,
            String summary,
            Map<String, String> query,
            Class<? extends Record> responseType,
            Function<Context, Object> view) {
        routes.add(new ApiRoute(HandlerType.GET, path, summary, query, null, responseType, request -> {
            guard.requireReader(request);
            request.queryParamMap().keySet().stream()
                    .filter(name -> !query.containsKey(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw RequestRefusedException.badRequest(name, "is not a parameter of this route");
                    });
            return view.apply(request);
        }));
    }

    private <T extends Record> void addAction(String path, String summary, Class<T> body, ActionHandler<T> handler) {
        routes.add(new ApiRoute(HandlerType.POST, path, summary, Map.of(), body, AuditList.class, request -> {
            String by = guard.requireOperator(request);
            return new AuditList(handler.run(by, request, DeskJson.read(readBody(request), body)).stream()
                    .map(AuditRow::of)
                    .toList());
        }));
    }

    private static byte[] readBody(Context request) {
        try {
            byte[] body = request.bodyInputStream().readNBytes(DeskJson.MAX_BODY_BYTES + 1);
            if (body.length > DeskJson.MAX_BODY_BYTES) {
                throw new RequestRefusedException(413, "body", "is over the limit of 1 MB");
            }
            return body;
        } catch (IOException e) {
            throw RequestRefusedException.badRequest("body", "could not be read to its end");
        }
    }

    private TradingView trading(Context request) {
        String pool = request.queryParam("pool");
        String text = request.queryParam("day");
        LocalDate today = readModel.fleet().market().dayOf(readModel.now());
        LocalDate day = text == null
                ? today
                : today.minusDays(2)
                        .datesUntil(today.plusDays(2))
                        .filter(date -> date.toString().equals(text))
                        .findFirst()
                        .orElseThrow(() -> RequestRefusedException.badRequest(
                                "day",
                                "must be a date from " + today.minusDays(2) + " to " + today.plusDays(1)
                                        + "; 'headroom export' gives earlier days"));
        return TradingView.of(
                readModel,
                marketPolicy,
                pool == null ? readModel.fleet().poolIds() : List.of(requirePool("pool", pool)),
                day);
    }

    private String requirePool(String field, String id) {
        if (!readModel.fleet().hasPool(id)) {
            throw RequestRefusedException.notFound(field, "the fleet has no pool '" + id + "'");
        }
        return id;
    }

    private Asset requireAsset(Context request) {
        String id = request.pathParam("id");
        if (!readModel.fleet().hasAsset(id)) {
            throw RequestRefusedException.notFound("id", "the fleet has no asset '" + id + "'");
        }
        return readModel.fleet().asset(id);
    }

    private static String searchParameter(Context request) {
        return Objects.requireNonNullElse(request.queryParam("search"), "");
    }

    private static int countParameter(Context request, String name, int defaultValue) {
        String text = request.queryParam(name);
        if (text != null && !text.matches("\\d{1,9}")) {
            throw RequestRefusedException.badRequest(name, "must be a whole number, zero or more");
        }
        return text == null ? defaultValue : Integer.parseInt(text);
    }
}
