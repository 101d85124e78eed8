package dev.serai.workflow.run;

import dev.serai.channel.component.ChannelServices;
import dev.serai.claim.PayloadLostException;
import dev.serai.ledger.LedgerException;
import dev.serai.retry.Fault;
import dev.serai.retry.FaultException;
import dev.serai.settings.Settings;
import dev.serai.workflow.journal.JournalStore;
import dev.serai.workflow.machine.RunLimits;
import dev.serai.workflow.spi.RunService;
import java.io.IOException;
import java.time.Clock;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.apache.camel.CamelContext;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What all turns of a node share. */
final class TurnServices {
    private static final Logger LOG = LoggerFactory.getLogger(TurnServices.class);
    private static final long LONGEST_PAUSE_MILLIS = 2000;

    /** Something that needs the ledger, the broker or the payload store, and may be repeated. */
    @FunctionalInterface
    interface Access<T> {
        T run() throws IOException;
    }

    final CamelContext context;
    final ChannelServices channels;
    final RunService runs;
    final WorkflowVersions versions;
    final Clock clock;
    final RunLimits limits;
    final JournalStore store;
    final RunStarter starter;
    final AwaitedAnswers answers;
    final TurnBudget budget;
    final Duration longestTurn;
    final boolean skipsWaits;

    /** The calls under way on this node. */
    final AtomicInteger calls = new AtomicInteger();

    TurnServices(CamelContext context, RunService runs, WorkflowVersions versions) {
        this.context = context;
        this.runs = runs;
        this.versions = versions;
        skipsWaits = SimulatedRuns.of(context).isPresent();
        channels = ChannelServices.of(context);
        Settings settings = channels.backends().settings();
        clock = channels.backends().clock();
        limits = RunSettings.limits(settings);
        store = JournalStore.of(context);
        starter = new RunStarter(context, clock, limits);
        answers = new AwaitedAnswers(store);
        budget = new TurnBudget(
                settings.get(RunSettings.ACTIVE_RUNS), Runtime.getRuntime().maxMemory() / 2, channels.workers());
        // A run that keeps working gives its message back in time for a new lock.
        longestTurn = Collections.min(List.of(
                Duration.ofMinutes(5),
                channels.backends()
                        .broker()
                        .longestLoan()
                        .orElse(Duration.ofDays(1))
                        .dividedBy(2)));
        versions.all().stream()
                .filter(each -> each.secured)
                .forEach(each -> channels.bodies().secure(each.channel));
    }

    boolean isStopping() {
        return channels.state().isStopping() || context.isStopping() || context.isStopped();
    }

    /** Outlasts an outage, so that no result in hand is lost to it. Only a stop makes it give up. */
    <T> T persistently(Access<T> access) {
        for (long pause = 50; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
            try {
                return access.run();
            } catch (PayloadLostException e) {
                throw new FaultException(Fault.permanent(e.reason(), String.valueOf(e.getMessage())), e);
            } catch (IOException | LedgerException | CompletionException e) {
                if (e instanceof CompletionException
                        && e.getCause() instanceof FaultException known
                        && known.fault().permanent()) {
                    throw known;
                }
                LOG.atLevel(
                                pause == LONGEST_PAUSE_MILLIS / 10
                                        ? org.slf4j.event.Level.WARN
                                        : org.slf4j.event.Level.DEBUG)
                        .log("A run waits until it can be stored or read again: {}", e.getMessage());
            }
            if (isStopping()) {
                throw new TurnAborted(Duration.ZERO);
            }
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(pause));
        }
    }
}
