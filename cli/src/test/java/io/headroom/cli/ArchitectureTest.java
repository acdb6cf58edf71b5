package io.headroom.cli;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("io.headroom");
    private static final List<String> SERVICES = List.of("connectors", "jobs", "worker", "simulator", "desk");

    @Test
    void servicesKnowNothingOfEachOther() {
        for (String service : SERVICES) {
            String[] others = Stream.concat(SERVICES.stream(), Stream.of("cli"))
                    .filter(other -> !other.equals(service))
                    .map(other -> "io.headroom." + other + "..")
                    .toArray(String[]::new);
            noClasses()
                    .that()
                    .resideInAPackage("io.headroom." + service + "..")
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(others)
                    .check(PRODUCT);
        }
    }

    @Test
    void theDomainIsPure() {
        classes()
                .that()
                .resideInAPackage("io.headroom.domain..")
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(
                        "io.headroom.domain..",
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
                .resideInAPackage("io.headroom.domain..")
                .should()
                .dependOnClassesThat()
                .haveNameMatching("java\\.io\\.(?!Serializable).*")
                .check(PRODUCT);
    }

    @Test
    void decisionsKnowNeitherTheirHostNorTheWallClock() {
        var decisions = noClasses()
                .that()
                .resideInAnyPackage("io.headroom.jobs..", "io.headroom.worker..", "io.headroom.domain..")
                .and()
                .resideOutsideOfPackages("..internal.flink", "..internal.streams");
        decisions
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.flink..", "org.apache.kafka..")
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
    void onlyTheContractAndMainAreOutsideInternal() {
        classes()
                .that()
                .arePublic()
                .should()
                .resideInAnyPackage("..internal..", "io.headroom.schemas")
                .orShould()
                .be(Main.class)
                .check(PRODUCT);
    }

    @Test
    void packagesHaveNoCycles() {
        slices().matching("io.headroom.(*).internal.(*)..")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }
}
