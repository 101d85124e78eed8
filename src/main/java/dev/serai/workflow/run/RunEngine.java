package dev.serai.workflow.run;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.channel.Backends;
import dev.serai.channel.Headers;
import dev.serai.claim.PayloadLostException;
import dev.serai.ledger.LedgerException;
import dev.serai.ledger.run.StoredRun;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.wdl.definition.WorkflowDefinition;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.load.WorkflowBinder;
import dev.serai.workflow.machine.RunEvent;
import dev.serai.workflow.spi.RunService;
import dev.serai.workflow.spi.Trigger;
import dev.serai.workflow.spi.TriggerEvent;
import dev.serai.workflow.state.RunValue;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.camel.AsyncCallback;
import org.apache.camel.CamelContext;
import org.apache.camel.Exchange;
import org.apache.camel.builder.RouteBuilder;
import org.apache.camel.support.AsyncProcessorSupport;
import org.apache.camel.support.DefaultExchange;
import org.apache.camel.support.service.ServiceSupport;
import org.jspecify.annotations.Nullable;

/** Reads the channel of each workflow, and starts, cancels and resubmits runs. */
public final class RunEngine extends ServiceSupport implements RunService {
    private final CamelContext context;
    private final WorkflowVersions versions;
    private volatile @Nullable TurnServices services;

    private RunEngine(CamelContext context, WorkflowVersions versions) {
        this.context = context;
        this.versions = versions;
    }

    /** Adds the workflows' routes and triggers to a context that has not started yet. */
    public static void install(CamelContext context, WorkflowBinder binder, List<Workflow> workflows) throws Exception {
        RunEngine engine = new RunEngine(context, new WorkflowVersions(binder, workflows));
        context.getCamelContextExtension().addContextPlugin(RunEngine.class, engine);
        context.addService(engine);
        RouteBuilder.addRoutes(context, routes -> {
            for (WorkflowVersion each : engine.versions.all()) {
                // With no more readers than runs may be under way, most runs wait their turn in the queue.
                routes.from("serai:" + each.channel
                                + each.mostRuns
                                        .map(most -> "?concurrency=" + most)
                                        .orElse(""))
                        .routeId(each.channel)
                        .process(engine.new Reader(each));
            }
        });
        for (Workflow workflow : workflows) {
            for (Trigger trigger : workflow.triggers()) {
                trigger.install(context, engine);
            }
        }
    }

    /** Nothing in a gateway without workflows. */
    public static Optional<RunEngine> of(CamelContext context) {
        return Optional.ofNullable(context.getCamelContextExtension().getContextPlugin(RunEngine.class));
    }

    /** The workflows that this node runs, by name. */
    public List<Workflow> workflows() {
        return versions.all().stream().map(each -> each.workflow).toList();
    }

    /** The workflows that this node runs, by name in any case. */
    public Optional<WorkflowDefinition> definition(String workflow) {
        return versions.find(workflow).map(each -> each.workflow.definition());
    }

    @Override
    public CompletableFuture<List<String>> start(String workflow, TriggerEvent event, Exchange source) {
        return versions.find(workflow)
                .map(found -> services().starter.fire(found, event, source))
                .orElseGet(() -> CompletableFuture.failedFuture(unknown(workflow)));
    }

    @Override
    public Optional<Answer> answer(String workflow, String runId) {
        StoredRun run = find(workflow, runId).orElse(null);
        try {
            return run == null
                    ? Optional.empty()
                    : Optional.of(services().answers.read(run));
        } catch (PayloadLostException e) {
            throw new UncheckedIOException(e);
        } catch (IOException e) {
            throw new LedgerException("The answer of the run " + runId + " cannot be read now: " + e.getMessage(), e);
        }
    }

    @Override
    public CompletableFuture<Optional<Answer>> awaitAnswer(String workflow, String runId, Duration patience) {
        return services().answers.await(workflow, runId, patience);
    }

    @Override
    public Optional<String> successor(String workflow, String runId) {
        return find(workflow, runId).map(run -> run.summary().successor());
    }

    /** Ends a run as Cancelled, on whichever node it is. False when there is no such run, or it has ended. Blocks. */
    public static boolean cancel(CamelContext context, String runId) {
        return Backends.of(context).ledger().runs().cancel(runId);
    }

    /**
     * Starts a new run of the present definition with the trigger's event of another, and gives its id. The old run and
     * its dead letter stay as they are. Blocks.
     *
     * @param key a repeat with the same one starts nothing more
     * @return several ids, or none, only where the old run's {@code splitOn} or conditions had failed
     * @throws FaultException when the run, its workflow or its event is gone
     */
    public List<String> resubmit(String runId, String key) throws IOException {
        StoredRun run = services()
                .store
                .runs()
                .find(runId)
                .orElseThrow(() -> new FaultException(Fault.permanent("not-found", "There is no run " + runId + ".")));
        WorkflowVersion workflow = versions.find(run.summary().workflow())
                .orElseThrow(() -> unknown(run.summary().workflow()));
        JsonNode event =
                run.erased() ? MissingNode.getInstance() : services().store.value(runId, 0, RunValue.EVENT);
        if (!event.isObject()) {
            throw new FaultException(Fault.permanent(
                    "erased", "The values of the run " + runId + " were erased, so it cannot be resubmitted."));
        }
        Exchange source = new DefaultExchange(context);
        source.getMessage().setHeader(Headers.MESSAGE_ID, run.summary().messageId());
        try {
            return again(services(), workflow, RunEvent.of(event), "resubmit " + runId + " " + key, source)
                    .join();
        } catch (CompletionException e) {
            throw new IOException("The new run could not be stored: " + e.getMessage(), e.getCause());
        }
    }

    static CompletableFuture<List<String>> again(
            TurnServices services, WorkflowVersion workflow, RunEvent first, String key, Exchange source) {
        TriggerEvent event = new TriggerEvent(
                first.event().trigger(),
                first.event().outputs(),
                key,
                first.event().facts());
        return first.failure().isEmpty()
                ? services.starter
                        .send(
                                workflow,
                                new RunEvent(event, services.clock.instant()).json(),
                                RunStarter.idOf(workflow, key),
                                source,
                                Duration.ZERO)
                        .thenApply(List::of)
                : services.starter.fire(workflow, event, source);
    }

    @Override
    protected void doStop() {
        Optional.ofNullable(services).ifPresent(open -> open.answers.close());
    }

    private Optional<StoredRun> find(String workflow, String runId) {
        return services()
                .store
                .runs()
                .find(runId)
                .filter(run -> run.summary().workflow().equalsIgnoreCase(workflow));
    }

    /** The backends are still being opened while the routes are added. */
    private TurnServices services() {
        TurnServices known = services;
        return known != null ? known : openServices();
    }

    private synchronized TurnServices openServices() {
        TurnServices known = Objects.requireNonNullElseGet(services, () -> new TurnServices(context, this, versions));
        services = known;
        return known;
    }

    private static FaultException unknown(String workflow) {
        return new FaultException(
                Fault.permanent("workflow-unavailable", "This node does not run the workflow " + workflow + "."));
    }

    private final class Reader extends AsyncProcessorSupport {
        private final WorkflowVersion workflow;

        Reader(WorkflowVersion workflow) {
            this.workflow = workflow;
        }

        /** Before any route sends, history must know which channels are secured. */
        @Override
        protected void doInit() {
            var unused = services();
        }

        @Override
        public boolean process(Exchange exchange, AsyncCallback callback) {
            new RunTurn(services(), workflow, exchange).begin(() -> callback.done(false));
            return false;
        }
    }
}
