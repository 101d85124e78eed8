package dev.serai.workspace.check;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.xml.bind.annotation.XmlRootElement;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.camel.model.ProcessorDefinition;
import org.junit.jupiter.api.Test;

/** Holds the table of docs/reference/routing-steps.md to Camel's model and to the rules of the check. */
class RoutingStepsPageTest {
    private static final Pattern NAME = Pattern.compile("`([^`]+)`");

    @Test
    void theTableHasEachOfCamelsStepsOnce() throws IOException {
        List<String> steps = new ClassFileImporter()
                .importPackages("org.apache.camel.model").stream()
                        .filter(type -> type.isAssignableTo(ProcessorDefinition.class))
                        .filter(type -> type.isAnnotatedWith(XmlRootElement.class))
                        .map(JavaClass::reflect)
                        .map(RoutingStepsPageTest::nameOf)
                        .toList();

        assertThat(listed(verdict -> verdict.matches("durable|warned.*")))
                .filteredOn(name -> !name.endsWith(":"))
                .containsExactlyInAnyOrderElementsOf(steps);
    }

    @Test
    void theTableWarnsAboutWhatTheCheckWarnsAbout() throws IOException {
        List<String> judged = Stream.concat(
                        Durability.RULES.keySet().stream().map(RoutingStepsPageTest::nameOf),
                        Durability.MEMORY_QUEUES.stream().map(scheme -> scheme + ":"))
                .toList();

        assertThat(listed(verdict -> verdict.startsWith("warned"))).containsExactlyInAnyOrderElementsOf(judged);
    }

    private static String nameOf(Class<?> step) {
        return step.getAnnotation(XmlRootElement.class).name();
    }

    private static List<String> listed(Predicate<String> verdict) throws IOException {
        return Files.readAllLines(Path.of("docs/reference/routing-steps.md")).stream()
                .filter(line -> line.startsWith("| `"))
                .map(line -> line.split("\\|"))
                .filter(cells -> verdict.test(cells[2].strip()))
                .flatMap(cells -> NAME.matcher(cells[1]).results())
                .map(name -> name.group(1))
                .toList();
    }
}
