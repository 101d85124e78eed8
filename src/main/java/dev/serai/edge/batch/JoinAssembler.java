package dev.serai.edge.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.channel.Headers;
import dev.serai.content.Spool;
import dev.serai.group.GroupAssembler;
import dev.serai.group.GroupOperations;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.retry.Fault;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Puts the parts of a join under their names, in the order of {@code parts}. */
final class JoinAssembler implements GroupAssembler {
    private final GroupOptions.Join options;

    JoinAssembler(GroupOptions.Join options) {
        this.options = options;
    }

    @Override
    public Optional<StoredDocument> assemble(WaitingGroup group, MemberSource members, Spool spool) throws IOException {
        List<StoredDocument> parts = new ArrayList<>();
        members.read(spool, parts::add);
        if (parts.isEmpty()) {
            return Optional.empty();
        }
        parts.sort(Comparator.comparingInt(part -> options.parts().indexOf(nameOf(part))));
        GroupKey key = GroupKey.decode(group.key());
        Spool.Output out = spool.create();
        write(key, parts, out);
        return Optional.of(new StoredDocument(headers(key, group, parts), out.finish()));
    }

    @Override
    public Destination destination(WaitingGroup group, StoredDocument message) {
        String missing = message.headers().get(Headers.MISSING_PARTS);
        if (missing == null) {
            return new Destination(options.channel(), null);
        }
        boolean released = GroupOperations.RELEASED.equals(group.closedBy());
        return options.timeoutChannel() != null || released
                ? new Destination(incompleteTo(), null)
                : new Destination(
                        options.channel(),
                        Fault.permanent(
                                "join-timeout",
                                "The join " + options.name() + " has waited in vain for " + missing
                                        + ". This letter holds the parts that did come, and a replay sends them on"
                                        + " without the rest."));
    }

    @Override
    public Optional<Progress> progress(WaitingGroup group, Groups ledger) {
        List<String> missing = new ArrayList<>(options.parts());
        missing.removeAll(partsOf(group, ledger));
        return Optional.of(
                new Progress(options.parts().size(), missing, missing.isEmpty() ? options.channel() : incompleteTo()));
    }

    @Override
    public String shownKey(String stored) {
        return GroupKey.groupIn(stored);
    }

    @Override
    public boolean assemblesWhenCancelled() {
        return true;
    }

    static Set<String> partsOf(WaitingGroup group, Groups ledger) {
        return ledger.summaries(group.id(), 0, group.size()).stream()
                .map(member -> Objects.requireNonNull(member.headers().get(GroupKey.PART)))
                .collect(Collectors.toSet());
    }

    /** A route that has a channel for incomplete joins need not expect one in its other channel. */
    private String incompleteTo() {
        return Objects.requireNonNullElse(options.timeoutChannel(), options.channel());
    }

    private static void write(GroupKey key, List<StoredDocument> parts, Spool.Output out) throws IOException {
        boolean xml = key.format() == GroupFormat.XML;
        String before = xml ? GroupFormat.XML_DECLARATION + "<" + key.root() + ">" : "{";
        for (StoredDocument part : parts) {
            out.write((before + (xml ? "<%s>" : "\"%s\":").formatted(nameOf(part))).getBytes(UTF_8));
            part.body().writeTo(out);
            out.write((xml ? "</" + nameOf(part) + ">" : "").getBytes(UTF_8));
            before = xml ? "" : ",";
        }
        out.write((xml ? "</" + key.root() + ">" : "}").getBytes(UTF_8));
    }

    private Map<String, String> headers(GroupKey key, WaitingGroup group, List<StoredDocument> parts) {
        Map<String, String> headers = key.headers(group, parts.size());
        parts.forEach(part -> part.headers().forEach((name, value) -> {
            if (name.startsWith(Headers.TRACK_PREFIX) || name.equals(Headers.CORRELATION_ID)) {
                headers.putIfAbsent(name, value);
            }
        }));
        List<String> missing = new ArrayList<>(options.parts());
        missing.removeAll(parts.stream().map(JoinAssembler::nameOf).toList());
        if (!missing.isEmpty()) {
            headers.put(Headers.MISSING_PARTS, String.join(",", missing));
        }
        return headers;
    }

    private static String nameOf(StoredDocument part) {
        return Objects.requireNonNull(part.headers().get(GroupKey.PART));
    }
}
