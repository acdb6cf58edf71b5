package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonTypeName;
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

    /** The body of a refusal. The field is null if no single field of the request is at fault. */
    @JsonTypeName("Problem")
    record ErrorResponse(String error, @Nullable String field) {}

    private final Javalin javalin;
    private final StatusEventStream eventStream;
    private final DeskMetrics metrics;

    /**
     * Starts the server.
     *
     * @param isRunningByService tells, by name, whether each service of this process is running
     */
    public DeskServer(
            DeskSettings settings,
            DeskReadModel readModel,
            MarketPolicy marketPolicy,
            OperatorActions actions,
            PrometheusMeterRegistry registry,
            Supplier<Map<String, Boolean>> isRunningByService) {
        Supplier<Status> status = () -> Status.of(readModel, settings.staleAfter());
        var guard = new AccessGuard(settings.users(), settings.readsAreOpen());
        eventStream = new StatusEventStream(readModel, status);
        metrics = new DeskMetrics(registry, readModel, status, eventStream);
        List<ApiRoute> routes = new DeskApi(readModel, marketPolicy, guard, actions, status).routes();
        String openApi = OpenApiDocument.of(routes);
        DeskPage page = DeskPage.load();
        javalin = Javalin.create(config -> {
                    config.startup.showJavalinBanner = false;
                    config.http.prefer405over404 = true;
                    config.routes.before(request -> request.header(Header.CACHE_CONTROL, "no-store")
                            .header("X-Content-Type-Options", "nosniff")
                            .header("Referrer-Policy", "no-referrer")
                            .header("Cross-Origin-Resource-Policy", "same-origin"));
                    config.routes.get("/", request -> {
                        if (guard.authenticate(request).isEmpty() && !guard.allowsAnonymousRead(request)) {
                            request.status(HttpStatus.UNAUTHORIZED).header(Header.WWW_AUTHENTICATE, "Bearer");
                        }
                        request.header("Content-Security-Policy", page.contentSecurityPolicy())
                                .contentType("text/html; charset=utf-8")
                                .result(page.html());
                    });
                    config.routes.get("/health", request -> {
                        Health health = Health.of(isRunningByService.get());
                        respondWithJson(request.status(health.httpStatus()), health);
                    });
                    Map<String, Handler> reads = Map.of(
                            "/metrics",
                                    request -> request.contentType(METRICS_CONTENT_TYPE)
                                            .result(metrics.scrape()),
                            "/api/openapi.json",
                                    request -> request.contentType(ContentType.JSON)
                                            .result(openApi),
                            "/api/events", eventStream::serve);
                    reads.forEach((path, handler) -> config.routes.get(path, request -> {
                        guard.requireReader(request);
                        handler.handle(request);
                    }));
                    routes.forEach(route -> config.routes.addHttpHandler(
                            route.method(), route.path(), request -> respond(route, request)));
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
        return metrics.scrape();
    }

    public int port() {
        return javalin.port();
    }

    @Override
    public void close() {
        eventStream.stop();
        javalin.stop();
    }

    private static void respond(ApiRoute route, Context request) {
        Object response = route.handler().apply(request);
        if (route.isCsv()) {
            request.contentType("text/csv; charset=utf-8")
                    .header(Header.CONTENT_DISPOSITION, "attachment")
                    .result(response.toString());
        } else {
            respondWithJson(request, response);
        }
    }

    private static void respondWithRefusal(RequestRefusedException refusal, Context request) {
        if (refusal.status() == HttpStatus.UNAUTHORIZED.getCode()) {
            request.header(Header.WWW_AUTHENTICATE, "Bearer");
        }
        respondWithJson(
                request.status(refusal.status()),
                new ErrorResponse(requireNonNull(refusal.getMessage()), refusal.field()));
    }

    private static void respondWithJson(Context request, Object response) {
        request.contentType(ContentType.JSON).result(DeskJson.write(response).getBytes(StandardCharsets.UTF_8));
    }
}
