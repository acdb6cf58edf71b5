package io.headroom.data.internal.formats;

import static java.util.Objects.requireNonNull;

import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.internal.text.InputLocation;
import java.io.IOException;
import java.io.Reader;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.function.Consumer;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Streams through an XML document and passes each element to a visitor when the element ends. It reads no DTD and
 * resolves no entity.
 */
final class XmlWalker {
    /**
     * An element whose end tag has been read. The names of elements and attributes are in lower case and have no
     * namespace.
     *
     * @param content the element's text, if it has no children
     */
    record Element(
            String name,
            @Nullable Element parent,
            Map<String, String> attributes,
            StringBuilder content,
            InputLocation location) {
        boolean is(String other) {
            return name.equals(other);
        }

        boolean isChildOf(String other) {
            return parent != null && parent.is(other);
        }

        String rootName() {
            return parent == null ? name : parent.rootName();
        }

        String text() {
            return content.toString().strip();
        }

        String attribute(String key) {
            return attributes.getOrDefault(key, "");
        }
    }

    private XmlWalker() {}

    static void walk(InputLocation source, Reader text, Consumer<Element> visitor) throws IOException {
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            walk(source, factory.createXMLStreamReader(text), visitor);
        } catch (XMLStreamException e) {
            if (e.getNestedException() instanceof IOException cause) {
                throw cause;
            }
            throw source.atLine(
                            e.getLocation() == null
                                    ? 0
                                    : Math.max(0, e.getLocation().getLineNumber()))
                    .error("the XML is damaged or cut off: "
                            + String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""));
        } catch (MissingResourceException e) {
            // The JDK's parser throws this when it lacks the message text for an error.
            throw source.error("the XML is damaged: " + e.getKey());
        }
    }

    private static void walk(InputLocation source, XMLStreamReader in, Consumer<Element> visitor)
            throws XMLStreamException {
        Element open = null;
        int depth = 0;
        while (in.hasNext()) {
            int event = in.next();
            if (event == XMLStreamConstants.DTD) {
                throw source.error(
                        in.getText().toLowerCase(Locale.ROOT).contains("html")
                                ? "this is a web page, not data"
                                : "XML with a DOCTYPE is refused, because Headroom resolves no entities");
            } else if (event == XMLStreamConstants.START_ELEMENT) {
                InputLocation location = source.atLine(in.getLocation().getLineNumber());
                if (++depth > InputLimits.NESTING_LEVELS) {
                    throw location.error("nesting is over the limit of " + InputLimits.NESTING_LEVELS + " levels");
                }
                Map<String, String> attributes = in.getAttributeCount() == 0 ? Map.of() : new HashMap<>();
                for (int i = 0; i < in.getAttributeCount(); i++) {
                    attributes.put(in.getAttributeLocalName(i).toLowerCase(Locale.ROOT), in.getAttributeValue(i));
                }
                open = new Element(
                        in.getLocalName().toLowerCase(Locale.ROOT), open, attributes, new StringBuilder(), location);
                if (depth == 1 && open.is("html")) {
                    throw source.error("this is a web page, not data");
                }
            } else if (event == XMLStreamConstants.END_ELEMENT) {
                visitor.accept(requireNonNull(open));
                open = open.parent;
                depth--;
                if (open != null) {
                    open.content.setLength(0);
                }
            } else if (open != null && (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA)) {
                open.content.append(in.getText());
            }
        }
    }
}
