package io.headroom.data.internal.feeds;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import io.headroom.domain.internal.market.MarketRules;
import io.headroom.schemas.FeedStatus;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlTree;
import io.headroom.settings.testing.ReaderFixtures;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import org.apache.avro.specific.SpecificRecord;

/** A local HTTP server that stands in for every service, with pollers that run against it on a simulated clock. */
final class FakeService implements AutoCloseable {
    static final String KEY = "k3y-0123456789abcdef";

    /** A response. Its Content-Length is {@code missingBytes} more than its body, to simulate a broken connection. */
    record Reply(int status, byte[] body, int missingBytes, Map<String, String> headers) {
        static Reply of(int status, String body) {
            return new Reply(status, body.getBytes(StandardCharsets.UTF_8), 0, Map.of());
        }

        static Reply of(byte[] body) {
            return new Reply(200, body, 0, Map.of());
        }
    }

    record Request(Instant time, String target, Headers headers, String body) {
        /** Parses a query parameter that is in ENTSO-E's time format. */
        Instant instant(String parameter) {
            return LocalDateTime.parse(
                            target.replaceFirst(".*" + parameter + "=(\\d+).*", "$1"),
                            DateTimeFormatter.ofPattern("uuuuMMddHHmm"))
                    .toInstant(ZoneOffset.UTC);
        }
    }

    final List<Request> requests = new CopyOnWriteArrayList<>();
    final List<SpecificRecord> records = new ArrayList<>();
    volatile Instant now;
    volatile Function<Request, Reply> replies = request -> Reply.of(204, "");

    private final HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    private final Path folder;
    private final Map<FeedPoller, Instant> nextPollAt = new LinkedHashMap<>();

    FakeService(Path folder, String now) throws IOException {
        this.folder = folder;
        this.now = Instant.parse(now);
        ReaderFixtures.write(folder, "key", KEY);
        server.createContext("/", exchange -> {
            var request = new Request(
                    this.now,
                    exchange.getRequestURI().toString(),
                    exchange.getRequestHeaders(),
                    new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8));
            requests.add(request);
            Reply reply = replies.apply(request);
            reply.headers.forEach(exchange.getResponseHeaders()::add);
            exchange.getResponseHeaders().add("Connection", "close");
            exchange.sendResponseHeaders(
                    reply.status, reply.body.length == 0 ? -1 : reply.body.length + reply.missingBytes);
            try (OutputStream body = exchange.getResponseBody()) {
                body.write(reply.body);
                body.flush();
            }
        });
        server.start();
    }

    /**
     * Replaces the pollers by new ones, as a restart would. In the settings, {@code URL} stands for this server's
     * {@code base_url}.
     */
    void startPollers(String settings) {
        MarketRules market = MarketRules.named("nl").orElseThrow();
        Path file = ReaderFixtures.write(
                folder,
                "feeds.yaml",
                settings.replace(
                        "URL",
                        "base_url: 'http://127.0.0.1:" + server.getAddress().getPort() + "'"));
        nextPollAt.clear();
        FeedPoller.forFeeds(
                        FeedConfigReader.read(new YamlField("feeds", YamlTree.read(file)), folder, market),
                        market,
                        folder,
                        () -> now,
                        records::addAll)
                .forEach(feedPoller -> nextPollAt.put(feedPoller, now));
    }

    /** Clears the recorded requests and records, and then runs the pollers for an ISO 8601 duration. */
    void runFor(String duration) {
        requests.clear();
        records.clear();
        Instant end = now.plus(Duration.parse(duration));
        for (var next = nextDuePoller(); !next.getValue().isAfter(end); next = nextDuePoller()) {
            now = next.getValue();
            next.setValue(next.getKey().pollNextWindow());
        }
        now = end;
    }

    <T> List<T> published(Class<T> type) {
        return records.stream().filter(type::isInstance).map(type::cast).toList();
    }

    String latestProblem() {
        List<FeedStatus> all = published(FeedStatus.class);
        return all.get(all.size() - 1).getProblem();
    }

    private Map.Entry<FeedPoller, Instant> nextDuePoller() {
        return Collections.min(nextPollAt.entrySet(), Map.Entry.comparingByValue());
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
