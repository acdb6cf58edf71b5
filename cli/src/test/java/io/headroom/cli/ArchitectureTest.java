package io.headroom.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaCodeUnit;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.headroom.job.FlinkJob;
import io.headroom.plant.PlantModel;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Enforces the layout that docs/architecture.md describes. */
class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("-tests.jar"))
            .importPackages("io.headroom");

    private static final String[] PUBLIC_PACKAGES = {"io.headroom.schemas", "io.headroom.plant"};

    /** What each part may import besides itself. A part is a package directly under {@code io.headroom}. */
    private static final Map<String, List<String>> ALLOWED_IMPORTS = Map.ofEntries(
            Map.entry("schemas", List.of()),
            // The module domain holds both of these.
            Map.entry("domain", List.of("plant")),
            Map.entry("plant", List.of("domain")),
            Map.entry("engine", List.of("schemas", "domain", "plant")),
            Map.entry("settings", coreAnd()),
            Map.entry("data", coreAnd("settings")),
            Map.entry("scada", coreAnd("settings")),
            Map.entry("jobs", coreAnd()),
            Map.entry("worker", coreAnd()),
            Map.entry("desk", coreAnd()),
            Map.entry("simulator", coreAnd()),
            Map.entry("backtest", coreAnd("settings", "jobs", "worker", "simulator")),
            Map.entry("job", coreAnd("settings", "jobs")),
            Map.entry("cli", coreAnd("settings", "data", "scada", "jobs", "worker", "desk", "simulator", "backtest")));

    @Test
    void everyModuleImportsOnlyWhatTheLayoutAllows() {
        assertThat(PRODUCT.stream().map(type -> type.getName().split("\\.")[2]).distinct())
                .containsExactlyInAnyOrderElementsOf(ALLOWED_IMPORTS.keySet());
        ALLOWED_IMPORTS.forEach((part, allowed) -> noClasses()
                .that()
                .resideInAPackage(packagesOf(part))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(ALLOWED_IMPORTS.keySet().stream()
                        .filter(other -> !other.equals(part) && !allowed.contains(other))
                        .map(ArchitectureTest::packagesOf)
                        .toArray(String[]::new))
                .check(PRODUCT));
    }

    @Test
    void theStageRuntimeKnowsNothingOfKafka() {
        noClasses()
                .that()
                .resideInAnyPackage("io.headroom.engine.internal.stage..", "io.headroom.engine.internal.bus..")
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(
                        "org.apache.kafka..",
                        "io.headroom.engine.internal.kafka..",
                        "io.headroom.engine.internal.uplink..",
                        "io.headroom.engine.internal.clock..")
                .check(PRODUCT);
    }

    @Test
    void theSettingsUseOnlyThePartsOfBouncyCastleThatTheFlinkJarCarries() {
        noClasses()
                .that()
                .resideInAPackage(packagesOf("settings"))
                .should()
                .dependOnClassesThat()
                .haveNameMatching("org\\.bouncycastle\\.(?!asn1\\.|util\\.).*")
                .check(PRODUCT);
    }

    @Test
    void theDomainUsesNoFrameworkAndDoesNoInputOrOutput() {
        String[] domain = {packagesOf("domain"), packagesOf("plant")};
        classes()
                .that()
                .resideInAnyPackage(domain)
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.headroom..",
                        "java.lang..",
                        "java.util..",
                        "java.time..",
                        "java.math",
                        "java.io",
                        "org.jspecify..",
                        "org.hipparchus..",
                        "")
                .check(PRODUCT);
        noClasses()
                .that()
                .resideInAnyPackage(domain)
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.(?!Serializable).*")
                .check(PRODUCT);
    }

    @Test
    void decisionsKnowNeitherTheirHostNorTheWallClock() {
        var decisions = noClasses()
                .that()
                .resideInAnyPackage(packagesOf("jobs"), packagesOf("worker"), packagesOf("domain"), packagesOf("plant"))
                .and()
                .resideOutsideOfPackages("..internal.flink", "..internal.streams");
        decisions
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..", "io.headroom.engine.internal.kafka..")
                .check(PRODUCT);
        decisions
                .should()
                .callMethod(Instant.class, "now")
                .orShould()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(System.class, "nanoTime")
                .check(PRODUCT);
    }

    @Test
    void onlyThePublicPackagesAndTheMainClassesAreOutsideInternal() {
        classes()
                .that()
                .arePublic()
                .should()
                .resideInAPackage("..internal..")
                .orShould()
                .resideInAnyPackage(PUBLIC_PACKAGES)
                .orShould()
                .be(Main.class)
                .orShould()
                .be(FlinkJob.class)
                .check(PRODUCT);
    }

    @Test
    void publicClassesExposeNoInternalType() {
        List<String> leaks = new ArrayList<>();
        for (JavaClass type : PRODUCT) {
            if (!isInternal(type) && isVisible(type.getModifiers())) {
                Stream.of(
                                type.getSuperclass().stream(),
                                type.getInterfaces().stream(),
                                type.getTypeParameters().stream())
                        .flatMap(parents -> parents)
                        .flatMap(parent -> parent.getAllInvolvedRawTypes().stream())
                        .filter(ArchitectureTest::isInternal)
                        .forEach(internal -> leaks.add(type.getName() + " exposes " + internal.getName()));
                for (JavaMember member : type.getMembers()) {
                    if (isVisible(member.getModifiers())) {
                        typesInSignature(member)
                                .filter(ArchitectureTest::isInternal)
                                .forEach(
                                        internal -> leaks.add(member.getFullName() + " exposes " + internal.getName()));
                    }
                }
            }
        }
        assertThat(leaks).isEmpty();
    }

    /**
     * A kind's own packages are those with its name as a segment. Nothing else may use the package that holds
     * the kind's model, as any {@code instanceof} or cast would have to.
     */
    @Test
    void onlyAKindsOwnPackagesKnowWhichKindAPlantIs() {
        List<JavaClass> models = PRODUCT.stream()
                .filter(type -> type.isAssignableTo(PlantModel.class) && !type.isEquivalentTo(PlantModel.class))
                .toList();

        assertThat(models)
                .extracting(JavaClass::getSimpleName)
                .containsExactlyInAnyOrder("Basin", "Boiler", "Reservoir");
        for (JavaClass model : models) {
            noClasses()
                    .that()
                    .resideOutsideOfPackage(".." + model.getSimpleName().toLowerCase(Locale.ROOT) + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage(model.getPackageName())
                    .check(PRODUCT);
        }
    }

    @Test
    void noTwoClassesHaveTheSameName() {
        Map<String, List<JavaClass>> byName = PRODUCT.stream()
                .filter(type -> type.isTopLevelClass() && !type.getSimpleName().equals("package-info"))
                .collect(groupingBy(JavaClass::getSimpleName));

        assertThat(byName.values())
                .isNotEmpty()
                .filteredOn(types -> types.size() > 1)
                .isEmpty();
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.headroom.(*).internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    /** The parts that nearly every module may import, and the given ones. */
    private static List<String> coreAnd(String... parts) {
        return Stream.concat(Stream.of("schemas", "domain", "plant", "engine"), Stream.of(parts))
                .toList();
    }

    private static String packagesOf(String part) {
        return "io.headroom." + part + "..";
    }

    private static boolean isInternal(JavaClass type) {
        return type.getName().matches("io\\.headroom\\..*\\.internal\\..*");
    }

    private static boolean isVisible(Set<JavaModifier> modifiers) {
        return modifiers.contains(JavaModifier.PUBLIC) || modifiers.contains(JavaModifier.PROTECTED);
    }

    private static Stream<JavaClass> typesInSignature(JavaMember member) {
        List<JavaClass> thrown = member instanceof JavaCodeUnit code ? code.getExceptionTypes() : List.of();
        return Stream.concat(member.getAllInvolvedRawTypes().stream(), thrown.stream());
    }
}
