package io.headroom.data.internal.feeds;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.data.internal.series.ImportOptions;
import io.headroom.data.internal.series.ImportResult;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.YamlSection;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * Makes HTTP requests to one service, within its rate limits. This is a class rather than a record, so that no
 * generated {@code toString} can put the key in a log.
 */
final class ServiceClient {
    private static final Duration TIMEOUT = Duration.ofSeconds(60);
    private static final Duration DEFAULT_BAN = Duration.ofSeconds(630);
    private static final Duration MAX_BAN = Duration.ofDays(1);
    private static final int MAX_RESPONSE_BYTES = 64 << 20;
    private static final int MAX_MESSAGE_CHARS = 300;

    /** The client follows no redirect, since a redirect could carry a key to another host. */
    private static final HttpClient HTTP = HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(Duration.ofSeconds(15))
            .build();

    private final String name;
    private final String baseUrl;
    private final String key;
    private final Map<String, String> headers;

    /** Reads {@code base_url} from the settings. If there is a key, plain HTTP is allowed only on loopback. */
    ServiceClient(String name, YamlSection settings, String defaultUrl, String key, Map<String, String> headers) {
        this.name = name;
        this.key = key;
        this.headers = Map.copyOf(headers);
        baseUrl = settings.text("base_url", defaultUrl).replaceFirst("/+$", "");
        if (!baseUrl.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
            throw settings.error("base_url", "base_url must be written like " + defaultUrl);
        }
        if (!key.isEmpty() && !baseUrl.matches("https:.*|http://(localhost|127\\.0\\.0\\.1|\\[::1])([:/].*)?")) {
            throw settings.error("base_url", "base_url must start with https://, because the requests carry a key");
        }
        if (!key.matches("[!-~]*")) {
            throw settings.error(name + ": the key has spaces or characters that are not ASCII");
        }
    }

    /** Builds a query string from alternating names and values. */
    static String query(Object... pairs) {
        return IntStream.range(0, pairs.length / 2)
                .mapToObj(i -> pairs[2 * i] + "="
                        + URLEncoder.encode(pairs[2 * i + 1].toString(), StandardCharsets.UTF_8)
                                .replace("+", "%20"))
                .collect(Collectors.joining("&", "?", ""));
    }

    /**
     * Requests the path and parses the response. The request is a POST if there is a body, and a GET otherwise. A
     * response that reports "no data" gives an empty result.
     */
    ImportResult fetchSeries(
            FetchRequest fetchRequest,
            RateLimiter rateLimiter,
            String path,
            @Nullable String body,
            ImportOptions options)
            throws FetchFailure {
        byte[] response = fetchBytes(fetchRequest, rateLimiter, path, body);
        if (response.length == 0) {
            return ImportResult.EMPTY;
        }
        try {
            return SeriesFiles.read(
                    new InputLocation(name + path.replaceFirst("\\?.*", ""), 0),
                    new ByteArrayInputStream(response),
                    options);
        } catch (BadInputException | IOException e) {
            throw FetchFailure.fault(redact(e.getMessage()));
        }
    }

    /** Requests the path and returns the response's body, which is empty if the service has no data. */
    byte[] fetchBytes(FetchRequest fetchRequest, RateLimiter rateLimiter, String path, @Nullable String body)
            throws FetchFailure {
        Optional<Instant> allowedAt = rateLimiter.acquireOrRetryAt(fetchRequest.now());
        if (allowedAt.isPresent()) {
            throw new FetchFailure(FetchFailure.Kind.RATE_LIMITED, "waiting for the rate limit", allowedAt.get());
        }
        fetchRequest.saveLimiter().accept(rateLimiter);
        HttpResponse<InputStream> response = null;
        try {
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(baseUrl + path))
                    .timeout(TIMEOUT)
                    .header("User-Agent", "Headroom");
            headers.forEach(request::header);
            response = HTTP.send(
                    (body == null
                                    ? request
                                    : request.header("Content-Type", "application/json")
                                            .POST(HttpRequest.BodyPublishers.ofString(body)))
                            .build(),
                    HttpResponse.BodyHandlers.ofInputStream());
            return requireSuccess(fetchRequest, rateLimiter, response, readBody(response.body()));
        } catch (IOException | IllegalArgumentException e) {
            throw FetchFailure.fault(redact((response == null ? "cannot reach " + baseUrl : "the response broke off")
                    + ": "
                    + Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw FetchFailure.fault("the request was interrupted");
        }
    }

    /** Reads the body under a timeout of its own, because the client's timeout covers only the headers. */
    private static byte[] readBody(InputStream body) throws IOException {
        var watchdog = new CompletableFuture<Boolean>().completeOnTimeout(true, TIMEOUT.toSeconds(), TimeUnit.SECONDS);
        var closing = watchdog.thenRun(() -> IOUtils.closeQuietly(body));
        try {
            byte[] bytes = body.readNBytes(MAX_RESPONSE_BYTES + 1);
            if (bytes.length > MAX_RESPONSE_BYTES || watchdog.isDone()) {
                throw new IOException("the response is over 64 MB, or took over a minute");
            }
            return bytes;
        } finally {
            watchdog.complete(false);
            closing.join();
        }
    }

    /**
     * Returns the body of a successful response, or throws the failure that its status stands for. Status 429 also
     * records a ban.
     */
    private byte[] requireSuccess(
            FetchRequest fetchRequest, RateLimiter rateLimiter, HttpResponse<?> response, byte[] body)
            throws FetchFailure {
        int status = response.statusCode();
        if (status == 204 || (status == 200 && body.length > 0)) {
            return body;
        }
        String text = new String(body, 0, Math.min(body.length, 1 << 14), StandardCharsets.UTF_8);
        String message = redact(text.replaceFirst("(?s).*<text>", "").replaceAll("<[^>]*>", " "));
        Optional<Instant> retryAfter = response.headers()
                .firstValue("Retry-After")
                .filter(seconds -> seconds.matches("\\d{1,9}"))
                .map(seconds -> fetchRequest.now().plusSeconds(Math.min(MAX_BAN.toSeconds(), Long.parseLong(seconds))));
        if (status == 429) {
            Instant until = retryAfter
                    .orElse(fetchRequest.now().plus(DEFAULT_BAN))
                    .plusMillis(999)
                    .truncatedTo(ChronoUnit.SECONDS);
            rateLimiter.banUntil(until);
            fetchRequest.saveLimiter().accept(rateLimiter);
            throw new FetchFailure(
                    FetchFailure.Kind.FAULT,
                    "HTTP 429: too many requests; the next request waits until " + until,
                    until);
        } else if (text.contains("No matching data found")) {
            return new byte[0];
        } else if (status == 401 || status == 403) {
            throw FetchFailure.fault("HTTP " + status + ": the service refused the key");
        } else if (status == 200) {
            throw FetchFailure.fault("the response is empty");
        }
        boolean isTooLong = (status == 400 || status == 422)
                && text.matches("(?is).*(exceed|too (large|long|many)|larger than|maxim|overschr).*");
        throw new FetchFailure(
                isTooLong ? FetchFailure.Kind.WINDOW_TOO_LONG : FetchFailure.Kind.FAULT,
                "HTTP " + status + (message.isEmpty() ? "" : ": " + message),
                retryAfter.orElse(Instant.EPOCH));
    }

    /** Makes a text safe to log: one short line without the key, which services may echo in their errors. */
    private String redact(@Nullable String text) {
        String message = String.valueOf(text);
        for (String form : key.isEmpty()
                ? List.<String>of()
                : List.of(
                        key,
                        URLEncoder.encode(key, StandardCharsets.UTF_8),
                        key.substring(0, Math.min(key.length(), 8)))) {
            message = message.replaceAll(Pattern.quote(form) + "[\\w%-]*", "[key]");
        }
        message = message.replaceAll("[\\s\\p{Cc}]+", " ").strip();
        return message.length() > MAX_MESSAGE_CHARS ? message.substring(0, MAX_MESSAGE_CHARS) + "..." : message;
    }
}
