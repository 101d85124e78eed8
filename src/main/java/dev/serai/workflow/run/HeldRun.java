package dev.serai.workflow.run;

import dev.serai.channel.exchange.Turns;
import dev.serai.claim.Claim;
import dev.serai.ledger.run.JournalEntry;
import dev.serai.ledger.run.JournalMarks;
import dev.serai.ledger.run.RunJournals;
import dev.serai.ledger.run.RunSummary;
import dev.serai.ledger.run.StoredRun;
import dev.serai.settings.Secrets;
import dev.serai.wdl.definition.WorkflowStatus;
import dev.serai.workflow.machine.Settlements;
import dev.serai.workflow.spi.Settlement;
import dev.serai.workflow.state.RunChange;
import dev.serai.workflow.state.RunCheckpoint;
import dev.serai.workflow.state.RunProgress;
import dev.serai.workflow.state.RunValue;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A run that this turn has taken, or is about to add. It writes the checkpoints, and finds out when another has taken over. */
final class HeldRun {
    /** For this long after a write, a duplicate of the run's message leaves the run alone. */
    static final Duration LEASE = Duration.ofSeconds(30);

    private static final Duration BETWEEN_RENEWALS = LEASE.dividedBy(3);
    private static final Duration BETWEEN_LOOKS = Duration.ofSeconds(2);

    /** How late the message that was put back may be before a duplicate stands in for it. */
    private static final Duration LATENESS = Duration.ofSeconds(10);

    /** What reading one more entry costs, as a number of bytes. */
    private static final int COST_OF_AN_ENTRY = 1024;

    private static final int COST_WITHOUT_SNAPSHOT = 16 * 1024;

    final WorkflowVersion version;
    final RunProgress progress;
    final long epoch;

    private final TurnServices services;
    private final Turns turns;
    private final long holder;
    private RunSummary summary;
    private JournalMarks marks;
    private Instant written;
    private Instant looked;
    private boolean admitted;

    /** The stored run is null for a new one. */
    HeldRun(
            TurnServices services,
            Turns turns,
            WorkflowVersion version,
            RunProgress progress,
            long holder,
            RunSummary summary,
            @Nullable StoredRun stored) {
        this.services = services;
        this.turns = turns;
        this.version = version;
        this.progress = progress;
        this.holder = holder;
        this.summary = summary;
        epoch = stored == null ? 1 : stored.epoch();
        marks = stored == null ? JournalMarks.EMPTY : stored.marks();
        written = services.clock.instant();
        looked = written;
        admitted = mostRuns().isEmpty() || (stored != null && summary.status().equals(WorkflowStatus.RUNNING.word()));
    }

    RunSummary summary() {
        return summary;
    }

    boolean isStored() {
        return marks.entries() > 0;
    }

    /** Nothing when the run may go on. While the trigger's concurrency holds it back, gives when to ask again. */
    Optional<Instant> admit() {
        if (admitted || progress.status().isFinal()) {
            return Optional.empty();
        }
        if (progress.hasUnsaved() || summary.endedAt() != null) {
            save(progress.checkpoint(), null);
        }
        int most = mostRuns().orElseThrow();
        Optional<RunJournals.Queued> queued =
                services.persistently(() -> services.store.runs().admit(summary, most));
        admitted = queued.isEmpty();
        return queued.map(found -> services.clock.instant().plusMillis(millisToQueue(found, most)));
    }

    /** The further back a run stands, and the slower the queue moves, the less often it asks. */
    private static long millisToQueue(RunJournals.Queued queued, int most) {
        if (queued.place() == RunJournals.Queued.LAST_PLACE) {
            return Duration.ofMinutes(5).toMillis();
        }
        long forAPlace = 25 + Math.min(10_000, queued.standstill().toMillis() / 10 / most);
        return Math.min(60_000, 50 + queued.place() * forAPlace);
    }

    /**
     * Stores a checkpoint, and tells those who wait for the run's answer.
     *
     * @param wake when the run's next turn is, if this is the end of the present one
     */
    void save(RunCheckpoint checkpoint, @Nullable Instant wake) {
        List<JournalEntry> entries = new ArrayList<>(2);
        try {
            JournalMarks next = append(checkpoint, wake != null, entries);
            Instant now = services.clock.instant();
            RunSummary latest = summarize();
            var write = new RunJournals.Write(
                    latest,
                    holder,
                    wake == null ? now.plus(LEASE) : wake.plus(LATENESS),
                    next,
                    RunOutcomes.letterOf(progress).isPresent(),
                    entries);
            if (!services.persistently(() -> services.store.runs().save(write))) {
                throw new TurnAborted(BETWEEN_LOOKS);
            }
            summary = latest;
            marks = next;
            written = now;
            looked = now;
        } finally {
            entries.forEach(services.store::handedOver);
        }
        if (marks.answer() != JournalMarks.NONE || progress.status().isFinal()) {
            services.answers.tell(summary, () -> AwaitedAnswers.answer(summary, progress.value(RunValue.RESPONSE)));
        }
        if (!checkpoint.changes().isEmpty()) {
            turns.progressed();
        }
    }

    /** Whether it is time to write although nothing has changed. Throws {@link TurnAborted} once the run is cancelled or another's. */
    boolean needsRenewal() {
        Instant now = services.clock.instant();
        if (summary.endedAt() != null || !now.isBefore(written.plus(BETWEEN_RENEWALS))) {
            return true;
        } else if (!now.isBefore(looked.plus(BETWEEN_LOOKS))) {
            looked = now;
            if (services.persistently(() -> services.store.runs().find(summary.id()))
                    .filter(run -> run.epoch() == epoch && !run.cancelled())
                    .isEmpty()) {
                throw new TurnAborted(BETWEEN_LOOKS);
            }
        }
        return false;
    }

    private Optional<Integer> mostRuns() {
        return services.versions.find(version.name()).flatMap(present -> present.mostRuns);
    }

    private JournalMarks append(RunCheckpoint checkpoint, boolean last, List<JournalEntry> entries) {
        int place = marks.entries();
        int answer = marks.answer();
        long tail = marks.tail();
        if (!checkpoint.changes().isEmpty()) {
            for (RunChange change : checkpoint.changes()) {
                if (change instanceof RunChange.RunSet set && set.which() == RunValue.RESPONSE) {
                    answer = set.value().isMissingNode() ? JournalMarks.NONE : place;
                }
            }
            JournalEntry entry = entry(place++, false, checkpoint);
            entries.add(entry);
            tail += COST_OF_AN_ENTRY + sizeOf(entry);
        }
        // A snapshot follows only more than twice its size of changes, so neither writing nor reading is quadratic.
        if (last && tail > 2 * progress.size() + COST_WITHOUT_SNAPSHOT) {
            entries.add(entry(place, true, progress.snapshot()));
            return new JournalMarks(place + 1, place, answer, progress.size(), 0);
        }
        return new JournalMarks(place, marks.base(), answer, progress.size(), tail);
    }

    private static long sizeOf(JournalEntry entry) {
        Claim claim = entry.claim();
        return entry.facts().size() + (claim == null ? entry.values().size() : claim.size());
    }

    private JournalEntry entry(int place, boolean snapshot, RunCheckpoint checkpoint) {
        return services.persistently(() -> services.store.entry(version.name(), place, snapshot, checkpoint));
    }

    private RunSummary summarize() {
        boolean ended = progress.status().isFinal();
        boolean again = ended
                && Settlements.of(progress)
                        .filter(Settlement.Redeliver.class::isInstance)
                        .isPresent();
        String code = progress.value(RunValue.ERROR).path("code").asText();
        return new RunSummary(
                summary.id(),
                summary.workflow(),
                summary.messageId(),
                summary.definition(),
                summary.trackingId(),
                (ended || admitted ? progress.status() : WorkflowStatus.WAITING).word(),
                progress.isSecured(RunValue.ERROR) ? "Secured" : Secrets.hide(code),
                summary.startedAt(),
                progress.endedAt(),
                again ? RunStarter.idOf(version, "after " + summary.id()) : null);
    }
}
