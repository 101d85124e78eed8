package dev.serai.faults;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.serai.testing.GatewayProcess;
import dev.serai.testing.Outside;
import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Traces the system calls of a gateway, to show that no 202 or MDN is written before the syncs that cover its message. */
class SyncBeforeAcknowledgementIT {
    private static final Pattern CALL =
            Pattern.compile("(\\d+) +(?:(\\w+)\\((?:\\d+<|[^\"]*\")([^>\"]*)[>\"](.*)|<\\.\\.\\. \\w+ resumed>.*)");
    private static final String UNFINISHED = "<unfinished ...>";

    /** A system call on a file or socket, with the lines of the trace on which it began and returned. */
    private record Call(String name, String target, String text, int began, int ended) {
        boolean isSync() {
            return name.endsWith("sync");
        }
    }

    @Test
    void everyAcknowledgementFollowsTheSyncThatCoversIt(@TempDir Path folder) throws IOException {
        Path trace = folder.resolve("trace");
        List<String> small;
        String large;
        try (GatewayProcess gateway = new GatewayProcess(folder).routes("""
                        - from:
                            uri: kamelet:serai-http-source
                            steps:
                              - to: serai:unread
                        """)) {
            startTraced(gateway, trace);
            ExecutorService senders = Executors.newFixedThreadPool(8);
            small = IntStream.range(0, 200)
                    .mapToObj(n -> CompletableFuture.supplyAsync(() -> gateway.send("{}"), senders))
                    .toList()
                    .stream()
                    .map(CompletableFuture::join)
                    .toList();
            senders.shutdown();
            large = gateway.send(new byte[400_000]);
            await().until(() ->
                    first(read(trace), call -> isAcknowledgement(call, large)).isPresent());
        }
        List<Call> calls = read(trace);
        assertThat(small).allMatch(id -> isSyncedFirst(calls, id));
        assertThat(isSyncedFirst(calls, large)).isTrue();
        int queued = journalWrite(calls, large).began();
        for (String synced : List.of(".*/payloads/unread/.+", ".*/payloads/unread")) {
            assertThat(calls)
                    .as("the payload, and its name, are synced before the reference is queued")
                    .anyMatch(call -> call.isSync() && call.target().matches(synced) && call.ended() < queued);
        }
        List<Call> withoutSyncs = calls.stream().filter(call -> !call.isSync()).toList();
        assertThat(small).as("the check can fail").noneMatch(id -> isSyncedFirst(withoutSyncs, id));
    }

    @Test
    void anMdnFollowsTheSyncsOfItsFileItsNameItsMessageAndItsEvidence(@TempDir Path folder) throws Exception {
        Path trace = folder.resolve("trace");
        Party station = Party.rsa(folder, "station", "STATION");
        Party partner = Party.rsa(folder, "partner", "PARTNER");
        As2Message order = As2Message.signedAndEncrypted(new byte[100], "application/pdf", partner, station);
        List<As2Message> messages = Stream.generate(order::withNewId)
                .map(message -> message.with("Content-Disposition", "attachment; filename=\"" + message.id() + '"'))
                .limit(32)
                .toList();
        String[] settings = Stream.concat(Stream.of(station.asStation()), Stream.of(partner.asPartner()))
                .toArray(String[]::new);
        try (GatewayProcess gateway = new GatewayProcess(folder, settings).routes("""
                        - from:
                            uri: kamelet:serai-as2-source
                            steps:
                              - to: kamelet:serai-folder-sink?folder={{serai.data.dir}}/orders
                              - to: serai:unread
                        """)) {
            startTraced(gateway, trace);
            ExecutorService senders = Executors.newFixedThreadPool(8);
            messages.stream()
                    .map(message -> CompletableFuture.supplyAsync(() -> message.post(gateway.url("/as2")), senders))
                    .toList()
                    .forEach(mdn -> assertThat(mdn.join().disposition()).isEqualTo("processed"));
            senders.shutdown();
            await().until(
                            () -> read(trace),
                            calls -> messages.stream()
                                    .allMatch(message -> calls.stream().anyMatch(call -> isMdn(call, message))));
        }
        List<Call> calls = read(trace);

        for (As2Message message : messages) {
            String uuid = message.id().split("@", -1)[0];
            Call renamed = first(
                            calls,
                            call -> call.name().startsWith("rename")
                                    && call.text().contains(uuid))
                    .orElseThrow();
            Call written =
                    first(calls, call -> call.target().equals(renamed.target())).orElseThrow();
            Call queued = journalWrite(calls, uuid);
            Call evidence = first(
                            calls,
                            call -> call.target().endsWith("/ledger.db-wal")
                                    && call.text().contains(uuid))
                    .orElseThrow();
            Call mdn = first(calls, call -> isMdn(call, message)).orElseThrow();

            assertThat(isSyncedBetween(calls, written.target(), written, renamed))
                    .as("the file")
                    .isTrue();
            assertThat(isSyncedBetween(calls, "/orders", renamed, queued))
                    .as("its name")
                    .isTrue();
            assertThat(isSyncedBetween(calls, queued.target(), queued, evidence))
                    .as("the message")
                    .isTrue();
            assertThat(isSyncedBetween(calls, evidence.target(), evidence, mdn))
                    .as("the evidence")
                    .isTrue();
        }
    }

    private static void startTraced(GatewayProcess gateway, Path trace) throws IOException {
        gateway.under(
                Outside.program("strace").toString(),
                "-f",
                "--seccomp-bpf",
                "-y",
                "-s",
                "20000",
                "-o",
                trace.toString(),
                "-e",
                "trace=write,writev,pwrite64,sendto,fsync,fdatasync,/^rename");
        gateway.start();
    }

    private static boolean isMdn(Call call, As2Message message) {
        return isAcknowledgement(call, "Original-Message-ID: <" + message.id());
    }

    private static boolean isSyncedFirst(List<Call> calls, String id) {
        Call written = journalWrite(calls, id);
        Call acknowledged = first(calls, call -> isAcknowledgement(call, id)).orElseThrow();
        return isSyncedBetween(calls, written.target(), written, acknowledged);
    }

    private static boolean isSyncedBetween(List<Call> calls, String pathEnd, Call earlier, Call later) {
        return calls.stream()
                .anyMatch(call -> call.isSync()
                        && call.target().endsWith(pathEnd)
                        && call.began() > earlier.ended()
                        && call.ended() < later.began());
    }

    private static Call journalWrite(List<Call> calls, String id) {
        return first(
                        calls,
                        call -> call.target().contains("/journal/")
                                && call.text().contains(id))
                .orElseThrow();
    }

    private static boolean isAcknowledgement(Call call, String id) {
        return call.target().startsWith("socket:") && call.text().contains(id);
    }

    private static Optional<Call> first(List<Call> calls, Predicate<Call> test) {
        return calls.stream().filter(test).findFirst();
    }

    private static List<Call> read(Path trace) throws IOException {
        List<String> lines = Files.readAllLines(trace, StandardCharsets.ISO_8859_1);
        List<Call> calls = new ArrayList<>();
        Map<String, Call> unfinished = new HashMap<>();
        for (int line = 0; line < lines.size(); line++) {
            Matcher found = CALL.matcher(lines.get(line));
            if (!found.matches()) {
                continue;
            }
            Call call = found.group(2) == null
                    ? unfinished.remove(found.group(1))
                    : new Call(found.group(2), found.group(3), found.group(4), line, line);
            if (lines.get(line).endsWith(UNFINISHED)) {
                unfinished.put(found.group(1), call);
            } else if (call != null) {
                calls.add(new Call(call.name(), call.target(), call.text(), call.began(), line));
            }
        }
        return calls;
    }
}
