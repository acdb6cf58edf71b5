package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.action.Actions;
import io.headroom.desk.internal.action.Refusal;
import io.headroom.desk.internal.action.Requests;
import io.headroom.desk.internal.board.Board;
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
import io.headroom.domain.internal.fleet.Policy;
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
final class Api {
    private static final int USUAL_PAGE = 100;
    private static final Map<String, String> SEARCH =
            Map.of("search", "Words that must all occur in an asset's id, name, owner, pool, mode or condition.");
    private static final Map<String, String> DAY = Map.of(
            "pool",
            "One pool. Default: all together.",
            "day",
            "A local day, from two days ago until tomorrow. Default: today.");
    private static final String PAGE = "How many to list. Default: " + USUAL_PAGE + ".";

    /** The sender of a request. The name is null if the request has no token. */
    record Me(@Nullable String name, User.Role role) {}

    /**
     * The first page of the alarms.
     *
     * @param total the number of alarms, including those that are not listed
     */
    record AlarmList(int total, List<AlarmRow> alarms) {}

    record FeedList(List<FeedRow> feeds) {}

    record AuditList(List<AuditRow> entries) {}

    @FunctionalInterface
    private interface Action<T> {
        List<Audit> run(String by, Context request, T body);
    }

    private final Board board;
    private final Policy policy;
    private final Guard guard;
    private final List<Route> routes = new ArrayList<>();

    Api(Board board, Policy policy, Guard guard, Actions actions, Supplier<Status> status) {
        this.board = board;
        this.policy = policy;
        this.guard = guard;
        read(
                "/api/status",
                "The clock, whether the figures are stale, and the open alarms.",
                Map.of(),
                Status.class,
                request -> status.get());
        read(
                "/api/me",
                "Who holds this token.",
                Map.of(),
                Me.class,
                request -> guard.user(request)
                        .map(user -> new Me(user.name, user.role))
                        .orElse(new Me(null, User.Role.VIEWER)));
        addReads();
        addActions(actions);
    }

    List<Route> routes() {
        return routes;
    }

    private void addReads() {
        read(
                "/api/trading",
                "The running quarter-hour, the day, open orders and gate closures.",
                DAY,
                TradingView.class,
                this::trading);
        csv(
                "/api/trading.csv",
                "The day's quarter-hours.",
                DAY,
                QuarterRow.class,
                request -> trading(request).quarters());
        read(
                "/api/pools/{id}",
                "Flexibility against bids, and the setpoint against delivery.",
                Map.of(),
                PoolView.class,
                request -> PoolView.of(board, board.roster().pool(poolId("id", request.pathParam("id")))));
        read(
                "/api/assets",
                "The fleet, worst first.",
                Map.of("search", requireNonNull(SEARCH.get("search")), "offset", "How many to skip.", "limit", PAGE),
                FleetView.class,
                request -> FleetView.of(
                        board, search(request), count(request, "offset", 0), count(request, "limit", USUAL_PAGE)));
        csv(
                "/api/assets.csv",
                "The fleet, worst first.",
                SEARCH,
                AssetRow.class,
                request -> FleetView.of(board, search(request), 0, Integer.MAX_VALUE)
                        .assets());
        read(
                "/api/assets/{id}",
                "One asset, its last day and its plan.",
                Map.of(),
                AssetView.class,
                request -> AssetView.of(board, asset(request)));
        csv(
                "/api/assets/{id}/steps.csv",
                "An asset's last day and its plan.",
                Map.of(),
                AssetStep.class,
                request -> AssetView.of(board, asset(request)).steps());
        read(
                "/api/alarms",
                "The latest alarm of each kind for each asset and pool, open ones first.",
                Map.of("limit", PAGE),
                AlarmList.class,
                request -> {
                    List<AlarmRow> all = AlarmRow.all(board, alarm -> true);
                    return new AlarmList(
                            all.size(),
                            all.stream()
                                    .limit(count(request, "limit", USUAL_PAGE))
                                    .toList());
                });
        csv(
                "/api/alarms.csv",
                "The same alarms.",
                Map.of(),
                AlarmRow.class,
                request -> AlarmRow.all(board, alarm -> true));
        read(
                "/api/feeds",
                "The age and state of each outside feed.",
                Map.of(),
                FeedList.class,
                request -> new FeedList(FeedRow.all(board)));
        read(
                "/api/audit",
                "The latest actions, newest first. The audit topic has them all.",
                Map.of("limit", PAGE),
                AuditList.class,
                request -> new AuditList(AuditRow.latest(board).stream()
                        .limit(count(request, "limit", USUAL_PAGE))
                        .toList()));
        csv("/api/audit.csv", "The same actions.", Map.of(), AuditRow.class, request -> AuditRow.latest(board));
    }

    private void addActions(Actions actions) {
        act(
                "/api/assets/{id}/approve",
                "Follow the latest plan of an advisory asset, for six hours unless hours says otherwise.",
                Requests.Approve.class,
                (by, request, body) -> actions.approve(by, asset(request), body));
        act(
                "/api/assets/{id}/reject",
                "Reject the latest plan, or withdraw the approval of the one that is followed.",
                Requests.Reject.class,
                (by, request, body) -> actions.reject(by, asset(request), body));
        act(
                "/api/assets/{id}/mode",
                "Set the mode.",
                Requests.SetMode.class,
                (by, request, body) -> actions.setMode(by, asset(request), body));
        act(
                "/api/assets/{id}/override",
                "For 1 to 1,440 minutes, run the named pumps in the named modes; without pumps, leave the plant to its own control.",
                Requests.SetOverride.class,
                (by, request, body) -> actions.override(by, asset(request), body));
        act(
                "/api/assets/{id}/override/end",
                "End an override early.",
                Requests.Plain.class,
                (by, request, body) -> actions.endOverride(by, asset(request), body));
        act(
                "/api/assets/{id}/pumps/{pump}/service",
                "Take a pump out of service, or put it back.",
                Requests.SetService.class,
                (by, request, body) -> actions.setService(by, asset(request), request.pathParam("pump"), body));
        act(
                "/api/alarms/acknowledge",
                "Acknowledge alarms.",
                Requests.Acknowledge.class,
                (by, request, body) -> actions.acknowledge(by, body));
        act(
                "/api/fleet/hand-back",
                "Hand the whole fleet back to local control.",
                Requests.Plain.class,
                (by, request, body) -> actions.handBack(by, true, body));
        act(
                "/api/fleet/resume",
                "Return every asset to its mode.",
                Requests.Plain.class,
                (by, request, body) -> actions.handBack(by, false, body));
    }

    private <T extends Record> void read(
            String path, String summary, Map<String, String> query, Class<T> answer, Function<Context, T> view) {
        get(path, summary, query, answer, view::apply);
    }

    private <T extends Record> void csv(
            String path, String summary, Map<String, String> query, Class<T> row, Function<Context, List<T>> rows) {
        get(path, summary, query, row, request -> CsvTable.of(row, rows.apply(request)));
    }

    private void get(
            String path,
            String summary,
            Map<String, String> query,
            Class<? extends Record> answer,
            Function<Context, Object> view) {
        routes.add(new Route(HandlerType.GET, path, summary, query, null, answer, request -> {
            guard.requireReader(request);
            request.queryParamMap().keySet().stream()
                    .filter(name -> !query.containsKey(name))
                    .findFirst()
                    .ifPresent(name -> {
                        throw Refusal.bad(name, "is no parameter of this route");
                    });
            return view.apply(request);
        }));
    }

    private <T extends Record> void act(String path, String summary, Class<T> body, Action<T> action) {
        routes.add(new Route(HandlerType.POST, path, summary, Map.of(), body, AuditList.class, request -> {
            String by = guard.requireOperator(request);
            return new AuditList(action.run(by, request, Json.read(bytes(request), body)).stream()
                    .map(AuditRow::of)
                    .toList());
        }));
    }

    private static byte[] bytes(Context request) {
        try {
            byte[] body = request.bodyInputStream().readNBytes(Json.LARGEST_BODY_BYTES + 1);
            if (body.length > Json.LARGEST_BODY_BYTES) {
                throw new Refusal(413, "body", "is over the limit of 1 MB");
            }
            return body;
        } catch (IOException e) {
            throw Refusal.bad("body", "broke off");
        }
    }

    private TradingView trading(Context request) {
        String pool = request.queryParam("pool");
        String text = request.queryParam("day");
        LocalDate today = board.roster().market().dayOf(board.now());
        LocalDate day = text == null
                ? today
                : today.minusDays(2)
                        .datesUntil(today.plusDays(2))
                        .filter(kept -> kept.toString().equals(text))
                        .findFirst()
                        .orElseThrow(() -> Refusal.bad(
                                "day",
                                "must be a date from " + today.minusDays(2) + " to " + today.plusDays(1)
                                        + "; 'headroom export' has earlier ones"));
        return TradingView.of(
                board, policy, pool == null ? board.roster().poolIds() : List.of(poolId("pool", pool)), day);
    }

    private String poolId(String field, String id) {
        if (!board.roster().hasPool(id)) {
            throw Refusal.unknown(field, "the fleet has no pool '" + id + "'");
        }
        return id;
    }

    private Asset asset(Context request) {
        String id = request.pathParam("id");
        if (!board.roster().hasAsset(id)) {
            throw Refusal.unknown("id", "the fleet has no asset '" + id + "'");
        }
        return board.roster().asset(id);
    }

    private static String search(Context request) {
        return Objects.requireNonNullElse(request.queryParam("search"), "");
    }

    private static int count(Context request, String name, int otherwise) {
        String text = request.queryParam(name);
        if (text != null && !text.matches("\\d{1,9}")) {
            throw Refusal.bad(name, "must be a whole number, zero or more");
        }
        return text == null ? otherwise : Integer.parseInt(text);
    }
}
