package dev.serai;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Holds the code to the layers of docs/architecture.md. */
class ArchitectureTest {
    private static final List<String> BOTTOM_UP = List.of(
            "settings",
            "content",
            "retry",
            "payload",
            "claim",
            "as2",
            "ledger",
            "broker",
            "channel",
            "group",
            "edge",
            "admin",
            "app");
    private static final JavaClasses CLASSES = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.serai");

    @Test
    void everyPackageIsALayerOfTheManual() throws IOException {
        assertThat(CLASSES.stream()
                        .map(type -> type.getPackageName().split("\\.")[2])
                        .distinct())
                .isSubsetOf(BOTTOM_UP);
        assertThat(Files.readString(Path.of("docs/architecture.md")))
                .contains(BOTTOM_UP.stream().map(name -> "`" + name + "`").toList());
    }

    @Test
    void dependenciesPointDown() {
        for (int layer = 1; layer < BOTTOM_UP.size(); layer++) {
            noClasses()
                    .that()
                    .resideInAnyPackage(packages(BOTTOM_UP.subList(0, layer)))
                    .should()
                    .dependOnClassesThat()
                    .resideInAPackage("dev.serai." + BOTTOM_UP.get(layer) + "..")
                    .check(CLASSES);
        }
    }

    @Test
    void theEdgesFormNoCircle() {
        slices().matching("dev.serai.edge.(*)..").should().beFreeOfCycles().check(CLASSES);
    }

    @Test
    void mechanismsBelowTheChannelKnowNeitherCamelNorAnHttpServer() {
        List<String> below = List.of("settings", "content", "payload", "claim", "as2", "ledger", "broker");
        noClasses()
                .that()
                .resideInAnyPackage(packages(below))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage("org.apache.camel..", "io.vertx..")
                .check(CLASSES);
    }

    @Test
    void retryPoliciesReadNoClock() {
        noClasses()
                .that()
                .resideInAPackage("dev.serai.retry..")
                .should()
                .callMethod(System.class, "currentTimeMillis")
                .orShould()
                .callMethod(Math.class, "random")
                .orShould()
                .callMethod(Instant.class, "now")
                .check(CLASSES);
    }

    private static String[] packages(List<String> names) {
        return names.stream().map(name -> "dev.serai." + name + "..").toArray(String[]::new);
    }
}
