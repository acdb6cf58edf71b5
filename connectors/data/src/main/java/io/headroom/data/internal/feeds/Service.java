package io.headroom.data.internal.feeds;

import io.headroom.data.internal.formats.SeriesFiles;
import io.headroom.data.internal.series.Choices;
import io.headroom.data.internal.series.Haul;
import io.headroom.domain.internal.BadInputException;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.yaml.Section;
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
final class Service {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final Duration USUAL_BAN = Duration.ofSeconds(630);
    private static final Duration LONGEST_BAN = Duration.ofDays(1);
    private static final int LARGEST_ANSWER_BYTES = 64 << 20;
    private static final int MOST_WORDS = 300;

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
    Service(String name, Section settings, String usualUrl, String key, Map<String, String> headers) {
        this.name = name;
        this.key = key;
        this.headers = Map.copyOf(headers);
        baseUrl = settings.text("base_url", usualUrl).replaceFirst("/+$", "");
        if (!baseUrl.matches("https?://[\\w.\\[\\]:-]+(/[\\w./~-]*)?")) {
            throw settings.error("base_url", "base_url must be written like " + usualUrl);
        }
        if (!key.isEmpty() && !baseUrl.matches("https:.*|http://(localhost|127\\.0\\.0\\.1|\\[::1])([:/].*)?")) {
            throw settings.error("base_url", "base_url must start with https://, since a key goes with it");
        }
        if (!key.matches("[!-~]*")) {
            throw settings.error(name + ": its key has spaces or characters that are not ASCII");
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
    Haul ask(Call call, Budget budget, String path, @Nullable String body, Choices choices) throws Setback {
        byte[] answer = bytes(call, budget, path, body);
        if (answer.length == 0) {
            return Haul.EMPTY;
        }
        try {
            return SeriesFiles.read(
                    new Place(name + path.replaceFirst("\\?.*", ""), 0), new ByteArrayInputStream(answer), choices);
        } catch (BadInputException | IOException e) {
            throw Setback.fault(scrubbed(e.getMessage()));
        }
    }

    /** Requests the path and returns the response's body, which is empty if the service has no data. */
    byte[] bytes(Call call, Budget budget, String path, @Nullable String body) throws Setback {
        Optional<Instant> free = budget.spend(call.now());
        if (free.isPresent()) {
            throw new Setback(Setback.Kind.WAIT, "waiting for its rate limit", free.get());
        }
        call.spent().accept(budget);
        HttpResponse<InputStream> response = null;
        try {
            HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(baseUrl + path))
                    .timeout(PATIENCE)
                    .header("User-Agent", "Headroom");
            headers.forEach(request::header);
            response = HTTP.send(
                    (body == null
                                    ? request
                                    : request.header("Content-Type", "application/json")
                                            .POST(HttpRequest.BodyPublishers.ofString(body)))
                            .build(),
                    HttpResponse.BodyHandlers.ofInputStream());
            return judged(call, budget, response, read(response.body()));
        } catch (IOException | IllegalArgumentException e) {
            throw Setback.fault(scrubbed((response == null ? "cannot reach " + baseUrl : "the answer broke off") + ": "
                    + Objects.requireNonNullElse(e.getMessage(), e.getClass().getSimpleName())));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw Setback.fault("stopped");
        }
    }

    /** Reads the body under a timeout of its own, because the client's timeout covers only the headers. */
    private static byte[] read(InputStream body) throws IOException {
        var watchdog = new CompletableFuture<Boolean>().completeOnTimeout(true, PATIENCE.toSeconds(), TimeUnit.SECONDS);
        var closing = watchdog.thenRun(() -> IOUtils.closeQuietly(body));
        try {
            byte[] bytes = body.readNBytes(LARGEST_ANSWER_BYTES + 1);
            if (bytes.length > LARGEST_ANSWER_BYTES || watchdog.isDone()) {
                throw new IOException("it is over 64 MB, or took over a minute");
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
    private byte[] judged(Call call, Budget budget, HttpResponse<?> response, byte[] body) throws Setback {
        int status = response.statusCode();
        if (status == 204 || (status == 200 && body.length > 0)) {
            return body;
        }
        String text = new String(body, 0, Math.min(body.length, 1 << 14), StandardCharsets.UTF_8);
        String words = scrubbed(text.replaceFirst("(?s).*<text>", "").replaceAll("<[^>]*>", " "));
        Optional<Instant> after = response.headers()
                .firstValue("Retry-After")
                .filter(seconds -> seconds.matches("\\d{1,9}"))
                .map(seconds -> call.now().plusSeconds(Math.min(LONGEST_BAN.toSeconds(), Long.parseLong(seconds))));
        if (status == 429) {
            Instant until =
                    after.orElse(call.now().plus(USUAL_BAN)).plusMillis(999).truncatedTo(ChronoUnit.SECONDS);
            budget.ban(until);
            call.spent().accept(budget);
            throw new Setback(
                    Setback.Kind.FAULT, "HTTP 429: too many requests; it is left alone until " + until, until);
        } else if (text.contains("No matching data found")) {
            return new byte[0];
        } else if (status == 401 || status == 403) {
            throw Setback.fault("HTTP " + status + ": the key is refused");
        } else if (status == 200) {
            throw Setback.fault("the answer is empty");
        }
        boolean isTooLong = (status == 400 || status == 422)
                && text.matches("(?is).*(exceed|too (large|long|many)|larger than|maxim|overschr).*");
        throw new Setback(
                isTooLong ? Setback.Kind.TOO_LONG : Setback.Kind.FAULT,
                "HTTP " + status + (words.isEmpty() ? "" : ": " + words),
                after.orElse(Instant.EPOCH));
    }

    /** Makes a text safe to log: one short line without the key, which services may echo in their errors. */
    private String scrubbed(@Nullable String text) {
        String words = String.valueOf(text);
        for (String form : key.isEmpty()
                ? List.<String>of()
                : List.of(
                        key,
                        URLEncoder.encode(key, StandardCharsets.UTF_8),
                        key.substring(0, Math.min(key.length(), 8)))) {
            words = words.replaceAll(Pattern.quote(form) + "[\\w%-]*", "[key]");
        }
        words = words.replaceAll("[\\s\\p{Cc}]+", " ").strip();
        return words.length() > MOST_WORDS ? words.substring(0, MOST_WORDS) + "..." : words;
    }
}
