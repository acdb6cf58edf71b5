package io.headroom.settings.internal.yaml;

import io.headroom.settings.internal.text.InputLocation;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.parser.Parser;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;
import org.snakeyaml.engine.v2.schema.FailsafeSchema;

/** Parses YAML text into SnakeYAML nodes, and explains syntax errors to people who do not know YAML. */
final class YamlSyntax {
    private static final Pattern INDENT = Pattern.compile("[ \\t]*+(?=[^#])");

    private YamlSyntax() {}

    /** Returns the root node, or empty if the text has no content. The function maps a line number to its location. */
    static Optional<Node> parse(String text, IntFunction<InputLocation> locationOfLine) {
        String spaced = withPlainSpaces(text, locationOfLine);
        LoadSettings settings = LoadSettings.builder()
                .setSchema(new FailsafeSchema())
                // ExpandedSize limits what aliases expand to, so their number needs no limit: valid files have many.
                .setMaxAliasesForCollections(Integer.MAX_VALUE)
                .setCodePointLimit(Integer.MAX_VALUE)
                // With a smaller buffer, parsing a long line takes quadratic time.
                .setBufferSize(spaced.length() + 1)
                .build();
        var parser = new DepthGuard(new ParserImpl(settings, new StreamReader(settings, spaced)), locationOfLine);
        try {
            return new Composer(settings, parser).getSingleNode();
        } catch (MarkedYamlEngineException e) {
            throw locationOfLine.apply(lineOf(e)).error("not valid YAML: " + explain(e));
        } catch (ReaderException e) {
            String before = spaced.substring(0, Math.max(0, spaced.indexOf(e.getCodePoint())));
            throw locationOfLine
                    .apply(1 + (int) before.chars().filter(c -> c == '\n').count())
                    .error("the control character U+%04X is not allowed".formatted(e.getCodePoint()));
        } catch (YamlEngineException | IllegalArgumentException e) {
            throw locationOfLine.apply(parser.line).error("not valid YAML: " + e.getMessage());
        }
    }

    static int lineOf(Optional<Mark> mark) {
        return mark.map(Mark::getLine).orElse(0) + 1;
    }

    private static int lineOf(MarkedYamlEngineException fault) {
        // The parser notices an unfinished construct only further on, so report the line where the construct began.
        boolean isUnfinished = fault.getProblem().contains("could not find expected")
                || fault.getProblem().contains("end of stream");
        return lineOf(isUnfinished ? fault.getContextMark().or(fault::getProblemMark) : fault.getProblemMark());
    }

    private static String explain(MarkedYamlEngineException fault) {
        String problem = fault.getProblem();
        if (problem.contains("mapping values are not allowed")) {
            return "a ':' is out of place; check the indentation, put a space after each key's colon, and quote text that holds ': '";
        }
        if (problem.contains("expected <block end>")) {
            return "the indentation matches no line above, or text follows a closing quote or bracket";
        }
        if (problem.contains("expected ',' or")) {
            return "the bracket on line " + lineOf(fault.getContextMark()) + " is not closed, or a comma is missing";
        }
        return problem.contains("another document")
                ? "a second YAML document starts here, but a file may hold only one"
                : problem;
    }

    /**
     * Replaces tabs and non-breaking spaces by plain spaces, because YAML forbids tabs in indentation. It refuses a
     * file that indents with both tabs and spaces, where the intended nesting is unclear.
     */
    private static String withPlainSpaces(String text, IntFunction<InputLocation> locationOfLine) {
        String plain = text.replace('\u00a0', ' ');
        if (plain.indexOf('\t') < 0) {
            return plain;
        }
        var result = new StringBuilder();
        int firstTabbed = 0;
        boolean hasSpaced = false;
        int number = 0;
        for (String line : plain.lines().toList()) {
            number++;
            Matcher match = INDENT.matcher(line);
            String indent = match.lookingAt() ? match.group() : "";
            firstTabbed = firstTabbed == 0 && indent.contains("\t") ? number : firstTabbed;
            hasSpaced |= indent.startsWith(" ");
            if (firstTabbed > 0 && hasSpaced) {
                throw locationOfLine
                        .apply(firstTabbed)
                        .error("this line is indented with a tab and others with spaces; use spaces");
            }
            result.append(indent.replace("\t", "  "))
                    .append(line.substring(indent.length()).replace('\t', ' '))
                    .append('\n');
        }
        return result.toString();
    }

    /** Refuses deep nesting while parsing, before SnakeYAML's recursive composer can overflow the stack. */
    private static final class DepthGuard implements Parser {
        private final Parser events;
        private final IntFunction<InputLocation> locationOfLine;
        private int depth;
        private int line = 1;

        DepthGuard(Parser events, IntFunction<InputLocation> locationOfLine) {
            this.events = events;
            this.locationOfLine = locationOfLine;
        }

        @Override
        public Event next() {
            Event event = events.next();
            line = lineOf(event.getStartMark());
            switch (event.getEventId()) {
                case MappingStart, SequenceStart -> ExpandedSize.checkDepth(locationOfLine.apply(line), ++depth);
                case MappingEnd, SequenceEnd -> depth--;
                default -> {}
            }
            return event;
        }

        @Override
        public boolean hasNext() {
            return events.hasNext();
        }

        @Override
        public boolean checkEvent(Event.ID id) {
            return events.checkEvent(id);
        }

        @Override
        public Event peekEvent() {
            return events.peekEvent();
        }
    }
}
