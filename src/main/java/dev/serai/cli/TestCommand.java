package dev.serai.cli;

import dev.serai.app.Gateway;
import dev.serai.app.RouteFileNames;
import dev.serai.app.RouteFolder;
import dev.serai.app.feature.Features;
import dev.serai.app.logging.Logging;
import dev.serai.cli.options.SettingsOptions;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import dev.serai.settings.ValueType;
import dev.serai.workflow.load.WorkflowSettings;
import dev.serai.workspace.TemporaryFolder;
import dev.serai.workspace.WorkspaceCheck;
import dev.serai.workspace.check.RouteCheck;
import dev.serai.workspace.report.Problem;
import dev.serai.workspace.report.SourceFile;
import dev.serai.workspace.test.TestEnvironment;
import dev.serai.workspace.test.TestFile;
import dev.serai.workspace.test.TestRunner;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code serai test}. */
@Command(
        name = "test",
        description = "Runs sample messages through the routes and workflows, with sources off and sinks captured.")
final class TestCommand implements Callable<Integer> {
    @Parameters(
            paramLabel = "PATH",
            description = "*.test.yaml files, or folders of them; by default those in tests/, routes/ and workflows/.")
    private List<Path> paths = new ArrayList<>();

    @Option(
            names = "--routes",
            paramLabel = "DIR",
            description = "The routes; by default ./routes, or else the shipped ones.")
    private @Nullable Path routes;

    @Option(names = "--timeout", paramLabel = "DURATION", description = "The longest that one test may take; 30s.")
    private String timeout = "30s";

    @Option(names = "--verbose", description = "Shows the gateway's log.")
    private boolean verbose;

    @Mixin
    private SettingsOptions options = new SettingsOptions();

    @Spec
    private @Nullable CommandSpec spec;

    private int passed;
    private int failed;

    @Override
    public Integer call() throws Exception {
        Settings settings = options.load();
        Logging.configure(verbose ? settings : new Settings(Map.of(Logging.LEVEL.key(), "error")), false);
        RouteFolder folder = RouteFolder.find(routes);
        CheckCommand.printSkipped(folder, settings, out());
        Duration patience = patience();
        Map<Path, TestFile> files = new LinkedHashMap<>();
        find(folder, settings).forEach(file -> files.put(file, TestFile.read(file)));
        passed = 0;
        failed = 0;
        for (Map.Entry<Path, TestFile> file : files.entrySet()) {
            Map<String, String> values = new HashMap<>(settings.asMap());
            values.putAll(file.getValue().settings());
            out().println(SourceFile.nameOf(file.getKey()));
            RouteCheck.Result checked = requireSound(folder, Features.catalog().check(values));
            Deque<TestFile.Case> tests = new ArrayDeque<>(file.getValue().tests());
            while (!tests.isEmpty()) {
                TestEnvironment sandbox = new TestEnvironment();
                try (TemporaryFolder data = TemporaryFolder.make("serai-test");
                        Gateway gateway = Gateway.start(
                                TestEnvironment.settings(values, data.path(), checked.channels()),
                                folder.path(),
                                sandbox::install)) {
                    runWhileAtRest(new TestRunner(gateway.context(), sandbox), tests, file.getKey(), patience);
                }
            }
        }
        out().println(passed + " passed, " + failed + " failed.");
        out().flush();
        return failed == 0 ? 0 : 1;
    }

    private void runWhileAtRest(TestRunner trial, Deque<TestFile.Case> tests, Path file, Duration patience)
            throws Exception {
        boolean atRest = true;
        while (atRest && !tests.isEmpty()) {
            TestFile.Case test = tests.remove();
            TestRunner.Verdict verdict = trial.run(test, file, patience);
            atRest = verdict.atRest();
            if (verdict.differences().isEmpty()) {
                passed++;
                out().println("  PASS " + test.name());
            } else {
                failed++;
                out().println("  FAIL " + test.name());
                verdict.differences().stream().flatMap(String::lines).forEach(line -> out().println("       " + line));
            }
        }
    }

    /** A stand-in takes any option, so a mistake in a source or a sink would otherwise pass. */
    private RouteCheck.Result requireSound(RouteFolder folder, Settings settings) {
        RouteCheck.Result checked = WorkspaceCheck.of(folder, settings, TestEnvironment::hasStandIn);
        List<Problem> errors = checked.problems().stream()
                .filter(problem -> problem.kind() == Problem.Kind.ERROR)
                .toList();
        if (!errors.isEmpty()) {
            errors.forEach(out()::println);
            out().flush();
            throw new SetupException("The routes have " + CheckCommand.count(errors.size(), "problem") + ".");
        }
        return checked;
    }

    private List<Path> find(RouteFolder folder, Settings settings) {
        for (Path path : paths) {
            if (!Files.exists(path)) {
                throw new SetupException("There is no file or folder " + path + ".");
            }
        }
        List<Path> places = paths.isEmpty()
                ? List.of(folder.path(), folder.meant().resolveSibling("tests"), settings.get(WorkflowSettings.FOLDER))
                : paths;
        List<Path> routeFiles = folder.files();
        List<Path> files = places.stream()
                .flatMap(place -> Files.isRegularFile(place)
                        ? Stream.of(place)
                        : RouteFolder.below(place).stream()
                                .filter(file -> RouteFileNames.isTest(file) && !routeFiles.contains(file)))
                .distinct()
                .toList();
        if (files.isEmpty()) {
            throw new SetupException(
                    "There is no *.test.yaml in " + places + ". `serai init` makes a workspace that has one.");
        }
        return files;
    }

    private Duration patience() {
        try {
            return ValueType.POSITIVE_DURATION.parser().apply(timeout);
        } catch (IllegalArgumentException e) {
            throw new SetupException("--timeout must be " + ValueType.POSITIVE_DURATION.description() + ".", e);
        }
    }

    private PrintWriter out() {
        return Objects.requireNonNull(spec).commandLine().getOut();
    }
}
