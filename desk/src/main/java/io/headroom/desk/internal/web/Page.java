package io.headroom.desk.internal.web;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The desk's web page, as one document that holds no data. It therefore loads in one request, and can be sent with a
 * 401 to ask for a token.
 *
 * @param policy a content security policy that lets only the page's own scripts run
 */
record Page(String html, String policy) {
    private static final String WEBJARS = "/META-INF/resources/webjars/";
    private static final String OWN = "/io/headroom/desk/page/";
    private static final List<String> OWN_SCRIPTS = List.of(
            "format", "connection", "components", "chart", "trading", "pool", "fleet", "asset", "actions", "alarms", "feeds",
            "app");

    static Page load() {
        String style = text(WEBJARS + "uplot/1.6.30/dist/uPlot.min.css") + text(OWN + "desk.css");
        List<String> scripts = Stream.concat(
                        Stream.of(
                                        "uplot/1.6.30/dist/uPlot.iife.min.js",
                                        "preact/10.5.13/dist/preact.umd.js",
                                        "preact/10.5.13/hooks/dist/hooks.umd.js")
                                .map(name -> WEBJARS + name),
                        OWN_SCRIPTS.stream().map(name -> OWN + name + ".js"))
                .map(name -> text(name).replaceAll("(?m)^//# sourceMappingURL.*$", ""))
                .toList();
        return new Page(
                text(OWN + "index.html")
                        .replace("<!-- style -->", "<style>" + style + "</style>")
                        .replace(
                                "<!-- scripts -->",
                                scripts.stream()
                                        .map(script -> "<script>" + script + "</script>")
                                        .collect(Collectors.joining())),
                "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src "
                        + source(style) + "; script-src "
                        + scripts.stream().map(Page::source).collect(Collectors.joining(" ")));
    }

    private static String source(String inline) {
        return "'sha256-" + Base64.getEncoder().encodeToString(User.digest(inline)) + "'";
    }

    /** Reads a resource with its line ends normalised, as a browser does before it hashes an inline script. */
    private static String text(String name) {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
