package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import io.headroom.desk.internal.action.OperatorActions;
import io.headroom.desk.internal.action.RequestRefusedException;
import io.headroom.desk.internal.readmodel.DeskReadModel;
import io.headroom.desk.internal.view.Status;
import io.headroom.domain.internal.fleet.MarketPolicy;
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
public final class DeskServer implements AutoCloseable {
    public static final String METRICS_CONTENT_TYPE = "text/plain; version=0.0.4; charset=utf-8";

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
    private final StatusEventStream statusEventStream;
    private final DeskMetrics deskMetrics;

    /**
     * Starts the server.
     *
     * @param parts tells, by name, whether each service of this process is running
     */
    public DeskServer(
            DeskSettings settings,
            DeskReadModel deskReadModel,
            MarketPolicy marketPolicy,
            OperatorActions operatorActions,
            PrometheusMeterRegistry registry,
            Supplier<Map<String, Boolean>> parts) {
        Supplier<Status> status = () -> Status.of(deskReadModel, settings.staleAfter());
        var accessGuard = new AccessGuard(settings.users(), settings.readsAreOpen());
        statusEventStream = new StatusEventStream(deskReadModel, status);
        deskMetrics = new DeskMetrics(registry, deskReadModel, status, statusEventStream);
        List<ApiRoute> routes = new DeskApi(deskReadModel, marketPolicy, accessGuard, operatorActions, status).routes();
        String description = OpenApiDocument.of(routes);
        DeskPage deskPage = DeskPage.load();
        javalin = Javalin.create(config -> {
                    config.startup.showJavalinBanner = false;
                    config.http.prefer405over404 = true;
                    config.routes.before(request -> request.header(Header.CACHE_CONTROL, "no-store")
                            .header("X-Content-Type-Options", "nosniff")
                            .header("Referrer-Policy", "no-referrer")
                            .header("Cross-Origin-Resource-Policy", "same-origin"));
                    config.routes.get("/", request -> {
                        if (accessGuard.authenticate(request).isEmpty() && !accessGuard.allowsAnonymousRead(request)) {
                            request.status(HttpStatus.UNAUTHORIZED).header(Header.WWW_AUTHENTICATE, "Bearer");
                        }
                        request.header("Content-Security-Policy", deskPage.contentSecurityPolicy())
                                .contentType("text/html; charset=utf-8")
                                .result(deskPage.html());
                    });
                    config.routes.get("/health", request -> {
                        Health health = Health.of(parts.get());
                        respondWithJson(request.status(health.httpStatus()), health);
                    });
                    Map<String, Handler> reads = Map.of(
                            "/metrics",
                                    request -> request.contentType(METRICS_CONTENT_TYPE)
                                            .result(deskMetrics.scrape()),
                            "/api/openapi.json",
                                    request -> request.contentType(ContentType.JSON)
                                            .result(description),
                            "/api/events", statusEventStream::serve);
                    reads.forEach((path, handler) -> config.routes.get(path, request -> {
                        accessGuard.requireReader(request);
                        handler.handle(request);
                    }));
                    routes.forEach(apiRoute -> config.routes.addHttpHandler(
                            apiRoute.method(), apiRoute.path(), request -> respond(apiRoute, request)));
                    config.routes.exception(RequestRefusedException.class, DeskServer::respondWithRefusal);
                    config.routes.exception(
                            HttpResponseException.class,
                            (failure, request) -> respondWithRefusal(
                                    new RequestRefusedException(
                                            failure.getStatus(),
                                            "path",
                                            "no such route for this method; see /api/openapi.json"),
                                    request));
                })
                .start(settings.address().getHostAddress(), settings.port());
    }

    public String metrics() {
        return deskMetrics.scrape();
    }

    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        statusEventStream.stop();
        javalin.stop();
    }

    private static void respond(ApiRoute apiRoute, Context request) {
        Object answer = apiRoute.handler().apply(request);
        if (apiRoute.isCsv()) {
            request.contentType("text/csv; charset=utf-8")
                    .header(Header.CONTENT_DISPOSITION, "attachment")
                    .result(answer.toString());
        } else {
            respondWithJson(request, answer);
        }
    }

    private static void respondWithRefusal(RequestRefusedException requestRefusedException, Context request) {
        if (requestRefusedException.status() == HttpStatus.UNAUTHORIZED.getCode()) {
            request.header(Header.WWW_AUTHENTICATE, "Bearer");
        }
        respondWithJson(
                request.status(requestRefusedException.status()),
                new Problem(requireNonNull(requestRefusedException.getMessage()), requestRefusedException.field()));
    }

    private static void respondWithJson(Context request, Object answer) {
        request.contentType(ContentType.JSON).result(DeskJson.write(answer).getBytes(StandardCharsets.UTF_8));
    }
}
