package io.headroom.data.internal.export;

import io.headroom.domain.internal.CsvCells;
import io.headroom.domain.internal.time.Quarters;
import io.headroom.plant.ActuatorMode;
import io.headroom.schemas.Plan;
import io.headroom.schemas.PlanStep;
import java.io.StringWriter;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Collection;
import java.util.List;
import java.util.function.ToDoubleFunction;
import javax.xml.stream.XMLOutputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;

/**
 * Writes plans as Delft-FEWS PI XML, in UTC. Every value is stamped with the end of its step: the gauge's value is the
 * one at that moment, and the others are means over the step, as FEWS expects.
 */
public final class PlanXml {
    private static final String NAMESPACE = "http://www.wldelft.nl/fews/PI";

    private final XMLStreamWriter out;

    private PlanXml(XMLStreamWriter out) {
        this.out = out;
    }

    public static String toXml(Collection<Plan> plans) {
        var text = new StringWriter();
        try {
            XMLStreamWriter out = XMLOutputFactory.newDefaultFactory().createXMLStreamWriter(text);
            out.writeStartDocument("UTF-8", "1.0");
            out.writeCharacters("\n");
            out.writeStartElement("TimeSeries");
            out.writeDefaultNamespace(NAMESPACE);
            out.writeAttribute("version", "1.10");
            var xml = new PlanXml(out);
            xml.writeLeaf(1, "timeZone", "0.0");
            for (Plan plan : plans) {
                xml.writePlan(plan);
            }
            xml.endElement(0);
            out.close();
        } catch (XMLStreamException e) {
            throw new IllegalStateException(e);
        }
        return text + "\n";
    }

    private void writePlan(Plan plan) throws XMLStreamException {
        if (!plan.getSteps().isEmpty()) {
            int unit = plan.getGauge().lastIndexOf('_');
            writeSeries(
                    plan,
                    "instantaneous",
                    plan.getGauge().substring(0, Math.max(0, unit)),
                    plan.getGauge().substring(unit + 1),
                    PlanStep::getLevelM);
            writeSeries(plan, "mean", "power", "kW", PlanStep::getPowerKw);
            writeSeries(plan, "mean", "gate", "m3/s", PlanStep::getGateM3s);
            writeSeries(plan, "mean", "pumps", "-", step -> (double) step.getModes().stream()
                    .filter(mode -> !mode.equals(ActuatorMode.OFF))
                    .count());
        }
    }

    private void writeSeries(Plan plan, String type, String parameter, String unit, ToDoubleFunction<PlanStep> value)
            throws XMLStreamException {
        List<PlanStep> steps = plan.getSteps();
        startElement(1, "series");
        startElement(2, "header");
        writeLeaf(3, "type", type);
        writeLeaf(3, "locationId", plan.getAssetId());
        writeLeaf(3, "parameterId", parameter);
        emptyElement(3, "timeStep");
        out.writeAttribute("unit", "second");
        out.writeAttribute("multiplier", Integer.toString(Quarters.SECONDS));
        writeTimestamp(3, "startDate", endOf(steps.get(0)));
        writeTimestamp(3, "endDate", endOf(steps.get(steps.size() - 1)));
        writeTimestamp(3, "forecastDate", plan.getTime());
        writeLeaf(3, "missVal", "NaN");
        writeLeaf(3, "units", unit);
        endElement(2);
        for (PlanStep step : steps) {
            writeTimestamp(2, "event", endOf(step));
            out.writeAttribute("value", CsvCells.format(Math.rint(1e4 * value.applyAsDouble(step)) / 1e4));
            out.writeAttribute("flag", "0");
        }
        endElement(1);
    }

    private static Instant endOf(PlanStep step) {
        return Quarters.start(Quarters.of(step.getTime()) + 1);
    }

    private void writeTimestamp(int depth, String name, Instant time) throws XMLStreamException {
        emptyElement(depth, name);
        out.writeAttribute("date", time.atOffset(ZoneOffset.UTC).toLocalDate().toString());
        out.writeAttribute("time", DateTimeFormatter.ofPattern("HH:mm:ss").format(time.atOffset(ZoneOffset.UTC)));
    }

    private void writeLeaf(int depth, String name, String text) throws XMLStreamException {
        startElement(depth, name);
        out.writeCharacters(text);
        out.writeEndElement();
    }

    private void startElement(int depth, String name) throws XMLStreamException {
        indent(depth);
        out.writeStartElement(name);
    }

    private void emptyElement(int depth, String name) throws XMLStreamException {
        indent(depth);
        out.writeEmptyElement(name);
    }

    private void endElement(int depth) throws XMLStreamException {
        indent(depth);
        out.writeEndElement();
    }

    private void indent(int depth) throws XMLStreamException {
        out.writeCharacters("\n" + "  ".repeat(depth));
    }
}
