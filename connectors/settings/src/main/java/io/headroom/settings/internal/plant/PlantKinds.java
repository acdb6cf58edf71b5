package io.headroom.settings.internal.plant;

import io.headroom.domain.internal.BadInputException;
import io.headroom.plant.PlantKind;
import io.headroom.plant.PlantModel;
import io.headroom.settings.internal.text.InputLocation;
import io.headroom.settings.internal.yaml.YamlSection;
import java.time.ZoneId;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;

/** The kinds of plant that a fleet file can choose from. Errors in a third party's kind name that kind. */
public final class PlantKinds {
    private final PlantKind defaultKind;
    private final Map<String, PlantKind> byName = new LinkedHashMap<>();

    /**
     * Refuses two kinds with the same name.
     *
     * @param defaultKind the kind of an asset that has no {@code kind}
     */
    public PlantKinds(PlantKind defaultKind, List<PlantKind> others) {
        this.defaultKind = defaultKind;
        byName.put(defaultKind.name(), defaultKind);
        for (PlantKind kind : others) {
            PlantKind namesake = byName.put(kind.name(), kind);
            if (namesake != null) {
                throw new BadInputException("two kinds of plant are named %s: %s and %s; remove one from the class path"
                        .formatted(
                                InputLocation.quote(kind.name()),
                                namesake.getClass().getName(),
                                kind.getClass().getName()));
            }
        }
    }

    /** Loads the kinds that are registered with {@link ServiceLoader}, in order of name. */
    public static List<PlantKind> loadInstalled(ClassLoader loader) {
        try {
            return ServiceLoader.load(PlantKind.class, loader).stream()
                    .map(ServiceLoader.Provider::get)
                    .sorted(Comparator.comparing(PlantKind::name))
                    .toList();
        } catch (ServiceConfigurationError | LinkageError e) {
            String cause = e.getCause() == null ? "" : ": " + e.getCause();
            throw new BadInputException("cannot load a kind of plant from the class path: " + e + cause, e);
        }
    }

    /** Returns the kind that the asset names, and refuses an unknown one. */
    public PlantKind kindOf(YamlSection asset) {
        return asset.find("kind")
                .map(field -> byName.get(field.choice(List.copyOf(byName.keySet()))))
                .orElse(defaultKind);
    }

    /** Lets the kind read the asset. If the kind's own code fails, the error names the kind and the asset's line. */
    public static PlantModel readModel(PlantKind kind, YamlSection asset, ZoneId zone) {
        try {
            return Objects.requireNonNull(kind.read(new YamlPlantSettings(asset, zone)), "read returned null");
        } catch (BadInputException e) {
            throw e;
        } catch (RuntimeException | LinkageError e) {
            BadInputException error = asset.error("the kind %s (%s) failed to read the asset: %s"
                    .formatted(InputLocation.quote(kind.name()), kind.getClass().getName(), e));
            error.initCause(e);
            throw error;
        }
    }
}
