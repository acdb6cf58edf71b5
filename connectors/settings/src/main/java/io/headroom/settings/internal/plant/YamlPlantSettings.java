package io.headroom.settings.internal.plant;

import io.headroom.domain.internal.BadInputException;
import io.headroom.plant.BandCalendar;
import io.headroom.plant.PlantSettings;
import io.headroom.plant.SeriesSource;
import io.headroom.settings.internal.yaml.NumberRange;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/** Presents a section of a fleet file to a kind of plant, through the {@link PlantSettings} interface. */
public record YamlPlantSettings(YamlSection section, ZoneId zone) implements PlantSettings {
    @Override
    public boolean has(String key) {
        return section.has(key);
    }

    @Override
    public double number(String key, double min, double max) {
        return section.number(key, new NumberRange(min, max));
    }

    @Override
    public int integer(String key, int min, int max, int defaultValue) {
        return section.integer(key, min, max, defaultValue);
    }

    @Override
    public String choice(String key, List<String> choices) {
        return section.find(key).map(field -> field.choice(choices)).orElse(choices.get(0));
    }

    @Override
    public <E extends Enum<E>> Set<E> constants(String key, Class<E> type) {
        return section.find(key)
                .map(list -> EnumSet.copyOf(list.nonEmptyItems().stream()
                        .map(item -> item.enumConstant(type))
                        .toList()))
                .orElseGet(() -> EnumSet.allOf(type));
    }

    @Override
    public LocalTime timeOfDay(String key) {
        return section.get(key).parse(text -> LocalTime.parse(text, DateTimeFormatter.ofPattern("H:mm[:ss]")), "07:00");
    }

    @Override
    public String seriesName(String key) {
        return SeriesSourceReader.seriesName(section.get(key));
    }

    @Override
    public SeriesSource inflow(String key) {
        return SeriesSourceReader.inflow(section.get(key));
    }

    @Override
    public BandCalendar bands(String key) {
        return BandReader.readBands(section.get(key), zone);
    }

    @Override
    public PlantSettings section(String key, String... keys) {
        return new YamlPlantSettings(section.section(key, keys), zone);
    }

    @Override
    public List<PlantSettings> sections(String key, String... keys) {
        return section.items(key).stream()
                .<PlantSettings>map(item -> new YamlPlantSettings(item.section(keys), zone))
                .toList();
    }

    @Override
    public BadInputException error(String key, String cause) {
        return section.error(key, cause);
    }
}
