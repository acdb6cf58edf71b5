package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.action.Actions;
import io.headroom.desk.internal.action.Refusal;
import io.headroom.desk.internal.board.Board;
import io.headroom.desk.internal.view.Status;
import io.headroom.domain.internal.fleet.Policy;
import io.javalin.Javalin;
import io.javalin.http.ContentType;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.Header;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The desk's HTTP server: the page, the API, the event stream, the health check and the metrics. */
public final class Server implements AutoCloseable {
    public static final String METRICS_TYPE = "text/plain; version=0.0.4; charset=utf-8";

    /** The response to a health check: whether each service of this process is running, by name. */
    public record Health(String status, Map<String, Boolean> running) {
        public static Health of(Map<String, Boolean> running) {
            return new Health(running.containsValue(false) ? "down" : "up", new TreeMap<>(running));
        }

        public int httpStatus() {
            return (running.containsValue(false) ? HttpStatus.SERVICE_UNAVAILABLE : HttpStatus.OK).getCode();
        }
    }

    record Problem(String error, @Nullable String field) {}

    private final Javalin javalin;
    private final Events events;
    private final Metrics metrics;

    /**
     * Starts the server.
     *
     * @param parts tells, by name, whether each service of this process is running
     */
    public Server(
            DeskSettings settings,
            Board board,
            Policy policy,
            Actions actions,
            PrometheusMeterRegistry registry,
            Supplier<Map<String, Boolean>> parts) {
        Supplier<Status> status = () -> Status.of(board, settings.staleAfter());
        var guard = new Guard(settings.users(), settings.readsAreOpen());
        events = new Events(board, status);
        metrics = new Metrics(registry, board, status, events);
        List<Route> routes = new Api(board, policy, guard, actions, status).routes();
        String description = OpenApi.of(routes);
        Page page = Page.load();
        javalin = Javalin.create(config -> {
                    config.startup.showJavalinBanner = false;
                    config.http.prefer405over404 = true;
                    config.routes.before(request -> request.header(Header.CACHE_CONTROL, "no-store")
                            .header("X-Content-Type-Options", "nosniff")
                            .header("Referrer-Policy", "no-referrer")
                            .header("Cross-Origin-Resource-Policy", "same-origin"));
                    config.routes.get("/", request -> {
                        if (guard.user(request).isEmpty() && !guard.isOpenTo(request)) {
                            request.status(HttpStatus.UNAUTHORIZED).header(Header.WWW_AUTHENTICATE, "Bearer");
                        }
                        request.header("Content-Security-Policy", page.policy())
                                .contentType("text/html; charset=utf-8")
                                .result(page.html());
                    });
                    config.routes.get("/health", request -> {
                        Health health = Health.of(parts.get());
                        json(request.status(health.httpStatus()), health);
                    });
                    Map<String, Handler> reads = Map.of(
                            "/metrics",
                                    request -> request.contentType(METRICS_TYPE).result(metrics.scrape()),
                            "/api/openapi.json",
                                    request -> request.contentType(ContentType.JSON)
                                            .result(description),
                            "/api/events", events::serve);
                    reads.forEach((path, handler) -> config.routes.get(path, request -> {
                        guard.requireReader(request);
                        handler.handle(request);
                    }));
                    routes.forEach(route -> config.routes.addHttpHandler(
                            route.method(), route.path(), request -> answer(route, request)));
                    config.routes.exception(Refusal.class, Server::refuse);
                    config.routes.exception(
                            HttpResponseException.class,
                            (failure, request) -> refuse(
                                    new Refusal(
                                            failure.getStatus(),
                                            "path",
                                            "no such route for this method; see /api/openapi.json"),
                                    request));
                })
                .start(settings.address().getHostAddress(), settings.port());
    }

    public String metrics() {
        return metrics.scrape();
    }

    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        events.stop();
        javalin.stop();
    }

    private static void answer(Route route, Context request) {
        Object answer = route.handler().apply(request);
        if (route.isCsv()) {
            request.contentType("text/csv; charset=utf-8")
                    .header(Header.CONTENT_DISPOSITION, "attachment")
                    .result(answer.toString());
        } else {
            json(request, answer);
        }
    }

    private static void refuse(Refusal refusal, Context request) {
        if (refusal.status() == HttpStatus.UNAUTHORIZED.getCode()) {
            request.header(Header.WWW_AUTHENTICATE, "Bearer");
        }
        json(request.status(refusal.status()), new Problem(requireNonNull(refusal.getMessage()), refusal.field()));
    }

    private static void json(Context request, Object answer) {
        request.contentType(ContentType.JSON).result(Json.write(answer).getBytes(StandardCharsets.UTF_8));
    }
}
