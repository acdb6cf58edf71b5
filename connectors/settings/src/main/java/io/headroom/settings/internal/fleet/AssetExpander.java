package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.InputLimits;
import io.headroom.settings.internal.text.CsvReader;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.text.InputNames;
import io.headroom.settings.internal.yaml.ExpandedSize;
import io.headroom.settings.internal.yaml.YamlField;
import io.headroom.settings.internal.yaml.YamlSection;
import io.headroom.settings.internal.yaml.YamlValue;
import io.headroom.settings.internal.yaml.YamlValue.Entry;
import io.headroom.settings.internal.yaml.YamlValue.Mapping;
import io.headroom.settings.internal.yaml.YamlValue.Scalar;
import io.headroom.settings.internal.yaml.YamlValue.Sequence;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * Expands the {@code assets} list of a fleet file. It applies each entry's template, and turns each row of a table into
 * one asset.
 */
final class AssetExpander {
    private static final String TABLE = "table";
    private static final Set<String> REMARKS = Set.of("remark", "remarks", "note", "notes", "comment", "comments");
    private static final Set<String> TOTALS = Set.of("total", "totals", "sum", "totaal", "summe", "gesamt");

    private final Path file;
    private final List<String> assetKeys;
    private final Consumer<Path> tableListener;
    private final List<Mapping> assets = new ArrayList<>();
    private long valueCount;

    private AssetExpander(Path file, List<String> assetKeys, Consumer<Path> tableListener) {
        this.tableListener = tableListener;
        this.file = file;
        this.assetKeys = assetKeys;
    }

    static Sequence expand(Path file, YamlSection fleet, List<String> assetKeys, Consumer<Path> tableListener) {
        var assetTemplates = new AssetTemplates(
                fleet.find("templates").map(YamlField::mapping).orElse(Mapping.empty(InputLocation.of(file))));
        var list = new AssetExpander(file, assetKeys, tableListener);
        YamlField entries = fleet.get("assets");
        for (YamlField entry : entries.items(InputLimits.ASSETS_PER_FLEET)) {
            Mapping asset = assetTemplates.inherit(entry.mapping());
            YamlValue table = asset.get(TABLE);
            if (table == null) {
                list.add(AssetTemplates.substituteParameters(
                        asset.without(TABLE), AssetTemplates.parametersOf(asset).withLocation(asset.location())));
            } else if (table instanceof Scalar name) {
                list.addFileRows(asset.without(TABLE), name);
            } else {
                list.addInlineRows(asset.without(TABLE), new YamlField(TABLE, table).section("columns", "rows"));
            }
        }
        return Sequence.of(entries.value().location(), list.assets);
    }

    private void addInlineRows(Mapping shared, YamlSection table) {
        YamlField header = table.get("columns");
        List<String> columns = header.items().stream()
                .map(column -> InputNames.normalise(column.text()))
                .toList();
        requireKnownColumns(columns, shared, header.value().location());
        for (YamlField row : table.get("rows").items(Integer.MAX_VALUE)) {
            List<YamlValue> cells = row.items().stream().map(YamlField::value).toList();
            if (cells.size() != columns.size()) {
                throw row.value()
                        .location()
                        .error("the row has %d cells for %d columns%s"
                                .formatted(
                                        cells.size(),
                                        columns.size(),
                                        cells.size() > columns.size()
                                                ? "; write decimal points, and quote text that holds a comma"
                                                : ""));
            }
            addRow(shared, columns, cells, row.value().location());
        }
    }

    private void addFileRows(Mapping shared, Scalar name) {
        try (CsvReader csv = CsvReader.open(resolveTableFile(name), List.of("id"))) {
            List<String> columns = csv.columns();
            requireKnownColumns(columns, shared, csv.location());
            csv.forEachRow(row -> addRow(
                    shared,
                    columns,
                    IntStream.range(0, columns.size())
                            .<YamlValue>mapToObj(
                                    i -> new Scalar(row.location(), row.text(i), csv.decimalMark(i), false))
                            .toList(),
                    row.location()));
        }
    }

    /** Resolves a table's file name against the fleet file's folder, and reports the file to the listener. */
    private Path resolveTableFile(Scalar name) {
        try {
            Path table = file.resolveSibling(name.text());
            tableListener.accept(table);
            if (!Files.isRegularFile(table)) {
                throw name.location().error("table: no such file: " + table);
            }
            return table;
        } catch (InvalidPathException e) {
            throw name.location().error("table: " + InputLocation.quote(name.text()) + " is not a file name");
        }
    }

    private void requireKnownColumns(List<String> columns, Mapping shared, InputLocation header) {
        Set<String> known = new LinkedHashSet<>(
                AssetTemplates.parametersOf(shared).entries().keySet());
        known.addAll(assetKeys);
        for (String column : columns) {
            if (!REMARKS.contains(column)
                    && !known.contains(column)
                    && !assetKeys.contains(PathOverrides.splitPath(column).get(0))) {
                throw header.error(InputNames.describeUnknown("column", column, known));
            }
            if (Collections.frequency(columns, column) > 1) {
                throw header.error("the column " + InputLocation.quote(column) + " appears twice");
            }
        }
    }

    /**
     * Adds the asset of one table row. A column sets the template parameter of that name if there is one. Otherwise,
     * the column name is the dotted path of a setting.
     */
    private void addRow(Mapping shared, List<String> columns, List<YamlValue> cells, InputLocation row) {
        Map<String, Entry> parameters =
                new LinkedHashMap<>(AssetTemplates.parametersOf(shared).entries());
        Map<String, YamlValue> settings = new LinkedHashMap<>();
        for (int i = 0; i < columns.size(); i++) {
            if (cells.get(i).isNull() || REMARKS.contains(columns.get(i))) {
                continue;
            }
            if (parameters.containsKey(columns.get(i))) {
                parameters.put(columns.get(i), new Entry(row, cells.get(i)));
            } else {
                settings.put(columns.get(i), cells.get(i));
            }
        }
        if (settings.get("id") instanceof Scalar id && TOTALS.contains(InputNames.normalise(id.text()))) {
            throw row.error("this looks like a row of totals, not a station; remove it");
        }
        Mapping asset = AssetTemplates.substituteParameters(shared, Mapping.of(row, parameters))
                .withLocation(row);
        for (Map.Entry<String, YamlValue> setting : settings.entrySet()) {
            asset = PathOverrides.set(asset, setting.getKey(), setting.getValue());
        }
        add(asset);
    }

    private void add(Mapping asset) {
        if (assets.size() == InputLimits.ASSETS_PER_FLEET) {
            throw asset.location().error("the fleet is over the limit of " + InputLimits.ASSETS_PER_FLEET + " assets");
        }
        valueCount += asset.expandedSize().values();
        ExpandedSize.checkValueCount(asset.location(), valueCount);
        assets.add(asset);
    }
}
