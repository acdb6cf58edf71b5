package io.headroom.backtest.internal.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Builds a self-contained HTML page, with its styles and scripts inlined. All text is escaped. */
public final class HtmlPage {
    private static final String UPLOT = "/META-INF/resources/webjars/uplot/1.6.30/dist/";

    private final String title;
    private final StringBuilder body = new StringBuilder();

    public HtmlPage(String title) {
        this.title = title;
        addElement("h1", title);
    }

    public HtmlPage heading(String text) {
        return addElement("h2", text);
    }

    public HtmlPage paragraph(String text) {
        return addElement("p", text);
    }

    /** Adds the key figures, given as a map from caption to value. */
    public HtmlPage headline(Map<String, String> figures) {
        body.append("<dl>");
        figures.forEach((caption, figure) ->
                body.append("<div><dt>%s</dt><dd>%s</dd></div>".formatted(escape(caption), escape(figure))));
        body.append("</dl>\n");
        return this;
    }

    public HtmlPage table(ResultTable table) {
        String[] styles = IntStream.range(0, table.columns().size())
                .mapToObj(column -> table.isNumeric(column) ? " class=number" : "")
                .toArray(String[]::new);
        body.append("<div class=scroll tabindex=0><table><thead><tr>");
        for (int column = 0; column < styles.length; column++) {
            body.append("<th%s>%s</th>"
                    .formatted(
                            styles[column], escape(table.columns().get(column).title())));
        }
        body.append("</thead><tbody>\n");
        for (List<Object> row : table.rows()) {
            body.append("<tr>");
            for (int column = 0; column < styles.length; column++) {
                body.append("<td%s>%s</td>".formatted(styles[column], escape(table.formatCell(row, column))));
            }
            body.append("\n");
        }
        body.append("</tbody></table></div>\n");
        return this;
    }

    public HtmlPage chart(ReportChart chart) {
        ObjectNode json = new ObjectMapper()
                .createObjectNode()
                .put("xTitle", chart.xTitle())
                .put("zone", chart.zone())
                .put("decimals", chart.decimals());
        addNumbers(json.putArray("x"), chart.x(), 6);
        chart.xLabels().forEach(json.putArray("xLabels")::add);
        ArrayNode lines = json.putArray("lines");
        chart.lines()
                .forEach(line -> addNumbers(
                        lines.addObject()
                                .put("label", line.label())
                                .put("style", line.style().name())
                                .putArray("y"),
                        line.y(),
                        chart.decimals()));
        body.append("<figure><figcaption>%s</figcaption><script type=application/json>%s</script></figure>\n"
                .formatted(escape(chart.title()), json.toString().replace("<", "\\u003c")));
        return this;
    }

    public String html() {
        return """
                <!doctype html>
                <html lang=en><head><meta charset=utf-8><meta name=viewport content="width=device-width, initial-scale=1">
                <title>%s</title><link rel=icon href="data:,"><style>%s%s</style></head>
                <body><main>
                %s</main><script>%s</script><script>%s</script></body></html>
                """.formatted(
                        escape(title),
                        resource(UPLOT + "uPlot.min.css"),
                        resource("page.css"),
                        body,
                        resource(UPLOT + "uPlot.iife.min.js"),
                        resource("page.js"));
    }

    private HtmlPage addElement(String tag, String text) {
        body.append("<%s>%s</%s>\n".formatted(tag, escape(text), tag));
        return this;
    }

    private static void addNumbers(ArrayNode array, double[] values, int decimals) {
        for (double value : values) {
            if (!Double.isFinite(value)) {
                array.addNull();
            } else if (value == Math.rint(value)) {
                array.add((long) value);
            } else {
                array.add(BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN));
            }
        }
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(HtmlPage.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
