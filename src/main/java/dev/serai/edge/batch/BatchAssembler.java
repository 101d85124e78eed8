package dev.serai.edge.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.group.GroupAssembler;
import dev.serai.ledger.Groups;
import dev.serai.ledger.Groups.WaitingGroup;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.rows.CsvExport;
import dev.serai.payload.convert.rows.CsvOptions;
import dev.serai.settings.Settings;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;

/** Writes a batch's members one after the other, so its size takes no memory. */
final class BatchAssembler implements GroupAssembler {
    private final String channel;
    private final CsvExport table;
    private final Collection<GroupOptions> sinks;

    /** What stands before the first member, between two, and after the last. */
    record Frame(String start, String between, String end) {
        static Frame of(GroupKey key) {
            return switch (key.format()) {
                case JSON, CSV -> new Frame("[", ",", "]");
                case XML ->
                    new Frame(GroupFormat.XML_DECLARATION + "<" + key.root() + ">", "", "</" + key.root() + ">");
                case LINES -> new Frame("", "\n", "\n");
            };
        }

        /** The size of a batch of so many members, which have so many bytes together. */
        long size(int members, long bytes) {
            return start.length() + (members - 1L) * between.length() + end.length() + bytes;
        }
    }

    /** The sinks are all that fill these batches, also those that start later. */
    BatchAssembler(String channel, Settings settings, Collection<GroupOptions> sinks) {
        this.channel = channel;
        this.sinks = sinks;
        table = table(settings);
    }

    /** Writes every column, with a header and commas. */
    static CsvExport table(Settings settings) {
        return new CsvExport(new CsvOptions(List.of(), List.of(), false, ',', true, UTF_8, false), settings);
    }

    @Override
    public Optional<StoredDocument> assemble(WaitingGroup group, MemberSource members, Spool spool) throws IOException {
        GroupKey key = GroupKey.decode(group.key());
        Frame frame = Frame.of(key);
        Spool.Output out = spool.create();
        AtomicInteger count = new AtomicInteger();
        members.read(spool, member -> {
            out.write((count.getAndIncrement() == 0 ? frame.start() : frame.between()).getBytes(UTF_8));
            member.body().writeTo(out);
        });
        if (count.get() == 0) {
            return Optional.empty();
        }
        out.write(frame.end().getBytes(UTF_8));
        Content body = key.format() == GroupFormat.CSV
                ? table.convert(new InputDocument(out.finish()), PayloadType.JSON, spool)
                : out.finish();
        return Optional.of(new StoredDocument(key.headers(group, count.get()), body));
    }

    @Override
    public Destination destination(WaitingGroup group, StoredDocument message) {
        return new Destination(channel, null);
    }

    /** Sinks that fill one batch may differ in its size, and it can be sent as soon as it has the least of those. */
    @Override
    public Optional<Progress> progress(WaitingGroup group, Groups ledger) {
        GroupFormat format = GroupKey.decode(group.key()).format();
        Optional<Integer> size = sinks.stream()
                .filter(sink -> sink.format() == format)
                .flatMap(sink -> sink instanceof GroupOptions.Batch batch ? Stream.of(batch.size()) : Stream.empty())
                .min(Integer::compare);
        return Optional.of(new Progress(size.orElse(null), List.of(), channel));
    }

    @Override
    public String shownKey(String stored) {
        return GroupKey.groupIn(stored);
    }

    @Override
    public boolean assemblesWhenCancelled() {
        return true;
    }
}
