package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.BadInputException;
import io.headroom.domain.internal.kind.Settings;
import io.headroom.domain.internal.plant.BandCalendar;
import io.headroom.domain.internal.plant.Source;
import io.headroom.settings.internal.yaml.Range;
import io.headroom.settings.internal.yaml.Section;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Presents a section of a fleet file to a kind of plant, through the {@link Settings} interface. */
record KindSettings(Section given, ZoneId zone) implements Settings {
    @Override
    public boolean has(String key) {
        return given.has(key);
    }

    @Override
    public double number(String key, double least, double most) {
        return given.number(key, new Range(least, most));
    }

    @Override
    public int whole(String key, int least, int most, int otherwise) {
        return given.whole(key, least, most, otherwise);
    }

    @Override
    public String choice(String key, List<String> choices) {
        return given.find(key).map(field -> field.choice(choices)).orElse(choices.get(0));
    }

    @Override
    public <E extends Enum<E>> Set<E> constants(String key, Class<E> type) {
        return given.find(key)
                .map(list -> EnumSet.copyOf(list.someItems().stream()
                        .map(item -> item.constant(type))
                        .toList()))
                .orElseGet(() -> EnumSet.allOf(type));
    }

    @Override
    public LocalTime timeOfDay(String key) {
        return given.get(key).parsed(text -> LocalTime.parse(text, DateTimeFormatter.ofPattern("H:mm[:ss]")), "07:00");
    }

    @Override
    public String seriesName(String key) {
        return SurroundingsReader.seriesName(given.get(key));
    }

    @Override
    public Source inflow(String key) {
        return SurroundingsReader.inflow(given.get(key));
    }

    @Override
    public BandCalendar bands(String key) {
        return BandReader.bands(given.get(key), zone);
    }

    @Override
    public Settings section(String key, String... keys) {
        return new KindSettings(given.section(key, keys), zone);
    }

    @Override
    public List<Settings> sections(String key, String... keys) {
        return given.items(key).stream()
                .<Settings>map(item -> new KindSettings(item.section(keys), zone))
                .toList();
    }

    @Override
    public BadInputException error(String key, String cause) {
        return given.error(key, cause);
    }
}
