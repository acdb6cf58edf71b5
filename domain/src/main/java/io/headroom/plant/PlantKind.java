package io.headroom.plant;

import java.util.Comparator;
import java.util.List;
import java.util.ServiceLoader;

/** A value of {@code kind} in fleet files. Kinds are found with {@link ServiceLoader}. */
public interface PlantKind {
    String name();

    /** Its own keys, beside those that every asset has. */
    List<String> keys();

    /** Unless the file says otherwise. */
    int defaultHorizonHours();

    SelfPlanned read(PlantSettings asset);

    /** In order of name. */
    static List<PlantKind> all() {
        return ServiceLoader.load(PlantKind.class, PlantKind.class.getClassLoader()).stream()
                .map(ServiceLoader.Provider::get)
                .sorted(Comparator.comparing(PlantKind::name))
                .toList();
    }
}
