package dev.serai.workflow.load;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.content.Content;
import dev.serai.payload.PayloadException;
import dev.serai.payload.convert.input.DecodedText;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.wdl.ExpressionException;
import dev.serai.wdl.Values;
import dev.serai.wdl.definition.DefinitionException;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.workflow.spi.Connector;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads {@code <name>/workflow.json}, {@code parameters.json} and {@code connections.json}. It starts nothing. */
public final class WorkflowFolder {
    public static final String DEFINITION = "workflow.json";
    public static final String PARAMETERS = "parameters.json";
    public static final String CONNECTIONS = "connections.json";
    private static final long LARGEST_FILE = 8L << 20;

    /**
     * One workflow of the folder.
     *
     * @param workflow null when it is disabled or empty, or its file cannot be read as a definition
     */
    public record Entry(
            String name,
            Path file,
            boolean disabled,
            @Nullable Workflow workflow,
            List<WorkflowProblem> problems) {}

    private final WorkflowBinder binder;
    private final List<Entry> entries = new ArrayList<>();

    /** Throws {@link SetupException} when a file that all workflows share cannot be read. */
    public WorkflowFolder(Settings settings, Map<String, String> environment, List<Connector> connectors) {
        Path folder = settings.get(WorkflowSettings.FOLDER);
        binder = new WorkflowBinder(
                new WorkflowProject(
                        folder,
                        shared(folder.resolve(PARAMETERS)),
                        shared(folder.resolve(CONNECTIONS)),
                        settings,
                        new AppSettings(settings, environment)),
                connectors);
        Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
        for (Path file : definitions(settings)) {
            String name =
                    String.valueOf(Objects.requireNonNull(file.getParent()).getFileName());
            entries.add(
                    names.add(name)
                            ? read(name, file)
                            : broken(name, file, "Another workflow has this name, but for its capitals."));
        }
    }

    /** The files of the workflows, by name. Without any, the gateway loads nothing else of this package. */
    public static List<Path> definitions(Settings settings) {
        Path folder = settings.get(WorkflowSettings.FOLDER);
        if (!Files.isDirectory(folder)) {
            if (settings.isSet(WorkflowSettings.FOLDER.key())) {
                throw new SetupException(WorkflowSettings.FOLDER.key() + " is " + folder + ", which is not a folder.");
            }
            return List.of();
        }
        try (Stream<Path> all = Files.list(folder)) {
            return all.filter(each -> !String.valueOf(each.getFileName()).startsWith("."))
                    .map(each -> each.resolve(DEFINITION))
                    .filter(Files::exists)
                    .sorted()
                    .toList();
        } catch (IOException | UncheckedIOException e) {
            throw new SetupException("Cannot read the workflows in " + folder + ": " + e, e);
        }
    }

    /** The app setting that switches a workflow off when it is {@code Disabled}, as it does in Logic Apps Standard. */
    public static String stateSetting(String workflow) {
        return "Workflows." + workflow + ".FlowState";
    }

    /** Reads JSON however an editor saved it. Throws {@link DefinitionException}. */
    public static JsonNode json(Path file) {
        try {
            if (Files.size(file) > LARGEST_FILE) {
                throw new DefinitionException(
                        "The file is larger than " + (LARGEST_FILE >> 20) + " MB, which is the limit.");
            }
            String text = DecodedText.of(
                            new InputDocument(Content.of(Files.readAllBytes(file))), StandardCharsets.UTF_8)
                    .whole();
            return Values.parse(text.replaceFirst("^\uFEFF+", ""));
        } catch (ExpressionException e) {
            throw new DefinitionException(String.valueOf(e.getMessage()));
        } catch (PayloadException e) {
            throw new DefinitionException(
                    e.detail().replaceFirst("(?s) If the sender .*", "") + " Save the file again as UTF-8.");
        } catch (IOException e) {
            throw new DefinitionException("The file cannot be read: " + e);
        }
    }

    public WorkflowBinder binder() {
        return binder;
    }

    public List<Entry> entries() {
        return Collections.unmodifiableList(entries);
    }

    /** The workflows that are not disabled. Throws {@link SetupException} unless all of them can start. */
    public List<Workflow> startable() {
        String errors = entries.stream()
                .flatMap(entry -> entry.problems().stream()
                        .filter(WorkflowProblem::preventsStart)
                        .map(problem -> System.lineSeparator() + entry.file() + ": " + problem))
                .collect(Collectors.joining());
        if (!errors.isEmpty()) {
            throw new SetupException("Not every workflow can start. Put these right, or switch a workflow off with "
                    + stateSetting("<name>") + "=Disabled." + errors);
        }
        return loaded();
    }

    /** Those that are not disabled and could be read, whatever they lack. */
    public List<Workflow> loaded() {
        return entries.stream()
                .flatMap(entry -> Stream.ofNullable(entry.workflow()))
                .toList();
    }

    private Entry read(String name, Path file) {
        if (binder.project()
                .appSettings()
                .find(stateSetting(name))
                .filter("Disabled"::equalsIgnoreCase)
                .isPresent()) {
            return disabled(name, file, stateSetting(name) + " is Disabled");
        }
        try {
            Workflow workflow = binder.bind(name, json(file));
            WorkflowDefinition definition = workflow.definition();
            // The designer saves a new workflow like this, and Azure runs the rest of the project.
            return definition.triggers().isEmpty() && definition.actions().isEmpty()
                    ? disabled(name, file, "it is empty")
                    : new Entry(name, file, false, workflow, workflow.problems());
        } catch (DefinitionException e) {
            return broken(name, file, String.valueOf(e.getMessage()));
        }
    }

    private static Entry disabled(String name, Path file, String why) {
        String sentence = "The workflow is not run, since " + why + ".";
        return new Entry(
                name, file, true, null, List.of(new WorkflowProblem(WorkflowProblem.Kind.WARNING, "", sentence)));
    }

    private static Entry broken(String name, Path file, String sentence) {
        return new Entry(
                name, file, false, null, List.of(new WorkflowProblem(WorkflowProblem.Kind.INVALID, "", sentence)));
    }

    static JsonNode shared(Path file) {
        try {
            JsonNode json = Files.exists(file) ? json(file) : MissingNode.getInstance();
            if (!json.isMissingNode() && !json.isObject()) {
                throw new DefinitionException("The file does not hold a JSON object.");
            }
            return json;
        } catch (DefinitionException e) {
            throw new SetupException(file + ": " + e.getMessage(), e);
        }
    }
}
