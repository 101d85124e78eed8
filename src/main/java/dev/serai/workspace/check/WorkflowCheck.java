package dev.serai.workspace.check;

import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.wdl.definition.StepDefinition;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.workflow.Connectors;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.load.WorkflowFolder;
import dev.serai.workflow.load.WorkflowProblem;
import dev.serai.workflow.load.WorkflowSettings;
import dev.serai.workflow.request.TriggerAddresses;
import dev.serai.workflow.route.RouteBindings;
import dev.serai.workspace.report.Findings;
import dev.serai.workspace.report.Problem;
import dev.serai.workspace.report.SourceLine;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reports what the loader finds in the workflows with file and line, and joins them to the routes' wiring. */
public final class WorkflowCheck {
    private final Settings settings;
    private final boolean standIns;

    /** With stand-ins, a connection needs no settings. */
    public WorkflowCheck(Settings settings, boolean standIns) {
        this.settings = settings;
        this.standIns = standIns;
    }

    /** Call it once the routes have been walked. */
    void run(Findings findings, WiringCheck wiring) {
        List<Path> files = List.of();
        try {
            files = WorkflowFolder.definitions(settings);
            if (!files.isEmpty()) {
                new WorkflowFolder(settings, System.getenv(), Connectors.ALL)
                        .entries()
                        .forEach(entry -> check(entry, findings, wiring));
            }
        } catch (SetupException e) {
            findings.add(ofFolder(String.valueOf(e.getMessage())));
            for (Path file : files) {
                String name =
                        String.valueOf(Objects.requireNonNull(file.getParent()).getFileName());
                wiring.use("serai", Workflow.channelOf(name), true, new WorkflowLines(file).of(""));
            }
        }
    }

    private void check(WorkflowFolder.Entry entry, Findings findings, WiringCheck wiring) {
        WorkflowLines lines = new WorkflowLines(entry.file());
        Workflow workflow = entry.workflow();
        for (WorkflowProblem problem : entry.problems()) {
            SourceLine place = problem.step().isEmpty() ? lines.about(problem.sentence()) : lines.of(problem.step());
            findings.add(place.problem(
                    problem.preventsStart() && !(standIns && problem.kind() == WorkflowProblem.Kind.NEEDS_SETTING)
                            ? Problem.Kind.ERROR
                            : Problem.Kind.WARNING,
                    problem + (workflow == null ? "" : binding(workflow, problem))));
        }
        if (!entry.disabled()) {
            wiring.readAlone("serai", Workflow.channelOf(entry.name()), lines.of(""));
        }
        if (workflow != null) {
            SourceLine trigger = lines.of(workflow.definition().triggers().stream()
                    .map(StepDefinition::name)
                    .findFirst()
                    .orElse(""));
            workflow.sources().forEach(uri -> join(uri, true, trigger, wiring));
            workflow.definition().triggers().stream()
                    .filter(step -> step.is("Request", "Manual")
                            && workflow.sourcesOf(step).isEmpty())
                    .forEach(step -> wiring.claimForTrigger(
                            TriggerAddresses.path(workflow.name(), step.name()), lines.of(step.name())));
            workflow.destinations()
                    .forEach((action, uris) -> uris.forEach(uri -> join(uri, false, lines.of(action), wiring)));
        }
    }

    private static void join(String uri, boolean consumer, SourceLine place, WiringCheck wiring) {
        Matcher parts = Pattern.compile("(serai|direct):/*([^?]+).*").matcher(uri);
        if (parts.matches()) {
            wiring.use(parts.group(1), parts.group(2), consumer, place);
        }
    }

    private static String binding(Workflow workflow, WorkflowProblem problem) {
        WorkflowDefinition definition = workflow.definition();
        return Stream.concat(definition.triggers().stream(), definition.allActions())
                .filter(step -> problem.kind() == WorkflowProblem.Kind.MISSING
                        && step.name().equals(problem.step()))
                .findFirst()
                .flatMap(step -> RouteBindings.settingFor(workflow.name(), definition, step))
                .map(key -> " " + key + "=direct:NAME would hand it to a route.")
                .orElse("");
    }

    /** The loader puts the name of a shared file before what is wrong with it. */
    private Problem ofFolder(String message) {
        for (String name : List.of(WorkflowFolder.PARAMETERS, WorkflowFolder.CONNECTIONS)) {
            Path file = settings.get(WorkflowSettings.FOLDER).resolve(name);
            if (message.startsWith(file + ": ")) {
                return new WorkflowLines(file)
                        .about("")
                        .problem(Problem.Kind.ERROR, message.substring((file + ": ").length()));
            }
        }
        return new Problem(Problem.Kind.ERROR, Problem.SETTINGS, 0, message);
    }
}
