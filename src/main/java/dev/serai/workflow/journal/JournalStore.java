package dev.serai.workflow.journal;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import dev.serai.channel.Backends;
import dev.serai.channel.Bodies;
import dev.serai.channel.claimcheck.ClaimCheck;
import dev.serai.channel.component.ChannelServices;
import dev.serai.claim.Claim;
import dev.serai.claim.ClaimSettings;
import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.ledger.run.JournalEntry;
import dev.serai.ledger.run.RunJournals;
import dev.serai.ledger.run.StoredRun;
import dev.serai.wdl.Values;
import dev.serai.workflow.load.Workflow;
import dev.serai.workflow.state.CheckpointFormat;
import dev.serai.workflow.state.RunChange;
import dev.serai.workflow.state.RunCheckpoint;
import dev.serai.workflow.state.RunProgress;
import dev.serai.workflow.state.RunValue;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjIntConsumer;
import org.apache.camel.CamelContext;

/** Checkpoints as entries of the ledger, with their values in the payload store when they are large. */
public final class JournalStore {
    private static final int ENTRIES_IN_A_READ = 32;
    private static final Content NOTHING = Content.of(new byte[0]);
    private static final long LARGEST_INLINE = 256 * 1024;

    private final Backends backends;
    private final ClaimCheck claims;
    private final Path scratch;
    private final long threshold;

    public JournalStore(Backends backends, ClaimCheck claims, Path scratch) {
        this.backends = backends;
        this.claims = claims;
        this.scratch = scratch;
        threshold = Math.min(LARGEST_INLINE, backends.settings().get(ClaimSettings.THRESHOLD));
    }

    public static JournalStore of(CamelContext context) {
        ChannelServices services = ChannelServices.of(context);
        return new JournalStore(services.backends(), services.claims(), Bodies.scratchFolder(context));
    }

    public RunJournals runs() {
        return backends.ledger().runs();
    }

    /** The sweep spares the entry's payload until {@link #handedOver}. */
    public JournalEntry entry(String workflow, int place, boolean snapshot, RunCheckpoint checkpoint)
            throws IOException {
        CheckpointFormat.Parts parts = CheckpointFormat.write(checkpoint);
        // Only a turn reads a snapshot, so its facts, which may be many, go with its values.
        JsonNode values = snapshot
                ? JsonNodeFactory.instance.arrayNode().add(parts.facts()).add(parts.values())
                : parts.values();
        Content facts = snapshot ? NOTHING : Content.of(Values.store(parts.facts()));
        Content stored = Content.of(Values.store(values));
        return stored.size() > threshold
                ? new JournalEntry(
                        place, snapshot, facts, NOTHING, claims.store(Workflow.channelOf(workflow), stored, null))
                : new JournalEntry(place, snapshot, facts, stored, null);
    }

    public void handedOver(JournalEntry entry) {
        Optional.ofNullable(entry.claim()).ifPresent(claims::handedOver);
    }

    /** What a run needs to go on. */
    public RunProgress load(StoredRun run) throws IOException {
        RunProgress progress = new RunProgress();
        visit(run, run.marks().base(), true, entry -> progress.restore(read(entry, true)));
        return progress;
    }

    /** Every change of a run in order, each with the place of its entry. */
    public void history(StoredRun run, boolean withValues, ObjIntConsumer<RunChange> visitor) throws IOException {
        visit(run, 0, withValues, entry -> {
            if (!entry.snapshot()) {
                read(entry, withValues).changes().forEach(change -> visitor.accept(change, entry.place()));
            }
        });
    }

    /** The changes of one entry, with their values. */
    public List<RunChange> changes(String runId, int place) throws IOException {
        List<JournalEntry> found = runs().entries(runId, place, 1, true);
        return found.isEmpty() ? List.of() : read(found.get(0), true).changes();
    }

    /** The value that one entry gives the run last; a missing node when it gives none. */
    public JsonNode value(String runId, int place, RunValue which) throws IOException {
        JsonNode found = MissingNode.getInstance();
        for (RunChange change : changes(runId, place)) {
            found = change instanceof RunChange.RunSet set && set.which() == which ? set.value() : found;
        }
        return found;
    }

    private void visit(StoredRun run, int from, boolean withValues, Visitor visitor) throws IOException {
        int next = from;
        while (next < run.marks().entries()) {
            List<JournalEntry> some = runs().entries(
                            run.summary().id(),
                            next,
                            Math.min(ENTRIES_IN_A_READ, run.marks().entries() - next),
                            withValues);
            for (JournalEntry entry : some) {
                if (entry.place() < run.marks().entries()) {
                    visitor.visit(entry);
                }
            }
            next = some.isEmpty()
                    ? run.marks().entries()
                    : some.get(some.size() - 1).place() + 1;
        }
    }

    private RunCheckpoint read(JournalEntry entry, boolean withValues) throws IOException {
        JsonNode values = withValues ? values(entry) : MissingNode.getInstance();
        return entry.snapshot()
                ? CheckpointFormat.read(values.path(0), values.path(1))
                : CheckpointFormat.read(Values.restore(entry.facts().bytes()), values);
    }

    private JsonNode values(JournalEntry entry) throws IOException {
        Claim claim = entry.claim();
        if (claim == null) {
            return entry.values().size() == 0
                    ? MissingNode.getInstance()
                    : Values.restore(entry.values().bytes());
        }
        try (Spool spool = new Spool(scratch)) {
            return Values.restore(claims.redeem(claim, spool).bytes());
        }
    }

    @FunctionalInterface
    private interface Visitor {
        void visit(JournalEntry entry) throws IOException;
    }
}
