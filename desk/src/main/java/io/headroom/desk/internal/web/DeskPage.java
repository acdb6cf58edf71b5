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
 * @param contentSecurityPolicy a content security policy that lets only the page's own scripts run
 */
record DeskPage(String html, String contentSecurityPolicy) {
    private static final String WEBJARS = "/META-INF/resources/webjars/";
    private static final String PAGE_RESOURCES = "/io/headroom/desk/page/";
    private static final List<String> PAGE_SCRIPTS = List.of(
            "format",
            "connection",
            "components",
            "chart",
            "trading",
            "pool",
            "fleet",
            "asset",
            "actions",
            "alarms",
            "feeds",
            "app");

    static DeskPage load() {
        String style =
                readResource(WEBJARS + "uplot/1.6.30/dist/uPlot.min.css") + readResource(PAGE_RESOURCES + "desk.css");
        List<String> scripts = Stream.concat(
                        Stream.of(
                                        "uplot/1.6.30/dist/uPlot.iife.min.js",
                                        "preact/10.5.13/dist/preact.umd.js",
                                        "preact/10.5.13/hooks/dist/hooks.umd.js")
                                .map(name -> WEBJARS + name),
                        PAGE_SCRIPTS.stream().map(name -> PAGE_RESOURCES + name + ".js"))
                .map(name -> readResource(name).replaceAll("(?m)^//# sourceMappingURL.*$", ""))
                .toList();
        return new DeskPage(
                readResource(PAGE_RESOURCES + "index.html")
                        .replace("<!-- style -->", "<style>" + style + "</style>")
                        .replace(
                                "<!-- scripts -->",
                                scripts.stream()
                                        .map(script -> "<script>" + script + "</script>")
                                        .collect(Collectors.joining())),
                "default-src 'none'; connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; style-src "
                        + hashSource(style) + "; script-src "
                        + scripts.stream().map(DeskPage::hashSource).collect(Collectors.joining(" ")));
    }

    private static String hashSource(String inline) {
        return "'sha256-" + Base64.getEncoder().encodeToString(DeskUser.digest(inline)) + "'";
    }

    /** Reads a resource with its line ends normalised, as a browser does before it hashes an inline script. */
    private static String readResource(String name) {
        try (InputStream in = requireNonNull(DeskPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8).replace("\r\n", "\n");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
