package io.headroom.settings.internal.fleet;

import io.headroom.domain.internal.Limits;
import io.headroom.settings.internal.text.Names;
import io.headroom.settings.internal.text.Place;
import io.headroom.settings.internal.text.Table;
import io.headroom.settings.internal.yaml.Extent;
import io.headroom.settings.internal.yaml.Field;
import io.headroom.settings.internal.yaml.Section;
import io.headroom.settings.internal.yaml.Value;
import io.headroom.settings.internal.yaml.Value.Entry;
import io.headroom.settings.internal.yaml.Value.Mapping;
import io.headroom.settings.internal.yaml.Value.Scalar;
import io.headroom.settings.internal.yaml.Value.Sequence;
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
final class AssetList {
    private static final String TABLE = "table";
    private static final Set<String> REMARKS = Set.of("remark", "remarks", "note", "notes", "comment", "comments");
    private static final Set<String> TOTALS = Set.of("total", "totals", "sum", "totaal", "summe", "gesamt");

    private final Path file;
    private final Consumer<Path> opening;
    private final List<Mapping> assets = new ArrayList<>();
    private long values;

    private AssetList(Path file, Consumer<Path> opening) {
        this.opening = opening;
        this.file = file;
    }

    static Sequence expand(Path file, Section fleet, Consumer<Path> opening) {
        var templates =
                new Templates(fleet.find("templates").map(Field::mapping).orElse(Mapping.empty(Place.of(file))));
        var list = new AssetList(file, opening);
        Field entries = fleet.get("assets");
        for (Field entry : entries.items(Limits.ASSETS_PER_FLEET)) {
            Mapping asset = templates.inherit(entry.mapping());
            Value table = asset.get(TABLE);
            if (table == null) {
                list.add(Templates.fill(
                        asset.without(TABLE), Templates.parametersOf(asset).at(asset.place())));
            } else if (table instanceof Scalar name) {
                list.addFileRows(asset.without(TABLE), name);
            } else {
                list.addInlineRows(asset.without(TABLE), new Field(TABLE, table).section("columns", "rows"));
            }
        }
        return Sequence.of(entries.value().place(), list.assets);
    }

    private void addInlineRows(Mapping shared, Section table) {
        Field header = table.get("columns");
        List<String> columns = header.items().stream()
                .map(column -> Names.normalise(column.text()))
                .toList();
        requireKnown(columns, shared, header.value().place());
        for (Field row : table.get("rows").items(Integer.MAX_VALUE)) {
            List<Value> cells = row.items().stream().map(Field::value).toList();
            if (cells.size() != columns.size()) {
                throw row.value()
                        .place()
                        .error("the row has %d cells for %d columns%s"
                                .formatted(
                                        cells.size(),
                                        columns.size(),
                                        cells.size() > columns.size()
                                                ? "; write decimal points, and quote text that holds a comma"
                                                : ""));
            }
            addRow(shared, columns, cells, row.value().place());
        }
    }

    private void addFileRows(Mapping shared, Scalar name) {
        try (Table table = Table.open(besideFleet(name), List.of("id"))) {
            List<String> columns = table.columns();
            requireKnown(columns, shared, table.place());
            table.forEachRow(row -> addRow(
                    shared,
                    columns,
                    IntStream.range(0, columns.size())
                            .<Value>mapToObj(i -> new Scalar(row.place(), row.text(i), table.decimalMark(i), false))
                            .toList(),
                    row.place()));
        }
    }

    /** Resolves a table's file name against the fleet file's folder, and reports the file to the listener. */
    private Path besideFleet(Scalar name) {
        try {
            Path table = file.resolveSibling(name.text());
            opening.accept(table);
            if (!Files.isRegularFile(table)) {
                throw name.place().error("table: no such file: " + table);
            }
            return table;
        } catch (InvalidPathException e) {
            throw name.place().error("table: " + Place.quote(name.text()) + " is not a file name");
        }
    }

    private static void requireKnown(List<String> columns, Mapping shared, Place header) {
        Set<String> known =
                new LinkedHashSet<>(Templates.parametersOf(shared).entries().keySet());
        known.addAll(AssetReader.KEYS);
        for (String column : columns) {
            if (!REMARKS.contains(column)
                    && !known.contains(column)
                    && !AssetReader.KEYS.contains(Overrides.steps(column).get(0))) {
                throw header.error(Names.unknown("column", column, known));
            }
            if (Collections.frequency(columns, column) > 1) {
                throw header.error("the column " + Place.quote(column) + " appears twice");
            }
        }
    }

    /**
     * Adds the asset of one table row. A column sets the template parameter of that name if there is one. Otherwise,
     * the column name is the dotted path of a setting.
     */
    private void addRow(Mapping shared, List<String> columns, List<Value> cells, Place row) {
        Map<String, Entry> parameters =
                new LinkedHashMap<>(Templates.parametersOf(shared).entries());
        Map<String, Value> settings = new LinkedHashMap<>();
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
        if (settings.get("id") instanceof Scalar id && TOTALS.contains(Names.normalise(id.text()))) {
            throw row.error("this looks like a row of totals, not a station; remove it");
        }
        Mapping asset = Templates.fill(shared, Mapping.of(row, parameters)).at(row);
        for (Map.Entry<String, Value> setting : settings.entrySet()) {
            asset = Overrides.set(asset, setting.getKey(), setting.getValue());
        }
        add(asset);
    }

    private void add(Mapping asset) {
        if (assets.size() == Limits.ASSETS_PER_FLEET) {
            throw asset.place().error("the fleet is over the limit of " + Limits.ASSETS_PER_FLEET + " assets");
        }
        values += asset.extent().values();
        Extent.requireValues(asset.place(), values);
        assets.add(asset);
    }
}
