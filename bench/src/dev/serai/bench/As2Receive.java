package dev.serai.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.serai.testing.as2.As2Message;
import dev.serai.testing.as2.OpenAs2;
import dev.serai.testing.as2.Party;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

/** 10 KB, signed and encrypted, with a signed MDN, until the document is a file: Serai beside OpenAS2. */
final class As2Receive {
    private static final int CLIENTS = 32;
    private static final int WARM_SECONDS = Integer.getInteger("warm", 90);
    private static final int TURN_SECONDS = Integer.getInteger("seconds", 6);
    private static final int DRAIN_SECONDS = 120;

    private As2Receive() {}

    static void run(Path folder) throws Exception {
        Party station = Party.rsa(folder, "station", "STATION");
        Party partner = Party.rsa(folder, "partner", "PARTNER");
        byte[] document = ("UNB+UNOC:3+PARTNER+STATION+260101:1200+1'UNH+1+ORDERS:D:96A:UN'"
                        + "LIN+1++4000862141404:SRS'".repeat(407))
                .getBytes(UTF_8);
        As2Message message = As2Message.signedAndEncrypted(document, "application/edifact", partner, station);
        String[] settings = Stream.concat(Stream.of(station.asStation()), Stream.of(partner.asPartner()))
                .toArray(String[]::new);
        try (Contender serai = Contender.serai(folder.resolve("serai"), "", settings);
                OpenAs2 peer = new OpenAs2(folder.resolve("openas2"), station, partner)
                        .identity(station.id(), URI.create("http://127.0.0.1/unused"))
                        .jvm()
                        .start()) {
            Side ours = new Side(
                    serai.pid(), new As2Load(serai.port, "/as2", message), folder.resolve("serai/data/out/edifact"));
            Side theirs = new Side(
                    peer.pid(),
                    new As2Load(peer.url().getPort(), "/", message),
                    folder.resolve("openas2/inbox/" + station.id()));
            for (int warmed = 0; warmed < WARM_SECONDS; warmed += TURN_SECONDS) {
                ours.turn(TURN_SECONDS);
                theirs.turn(TURN_SECONDS);
            }
            List<Turn> seraiTurns = new ArrayList<>();
            List<Turn> peerTurns = new ArrayList<>();
            for (int run = 0; run < Bench.RUNS; run++) {
                seraiTurns.add(ours.turn(TURN_SECONDS));
                peerTurns.add(theirs.turn(TURN_SECONDS));
            }
            report("AS2 receive, 10 KB", "a second", Turn::rate, seraiTurns, peerTurns);
            report("the server's CPU time for each message", "ms", Turn::serverMillis, seraiTurns, peerTurns);
            report("the load generator's CPU time for each message", "ms", Turn::loadMillis, seraiTurns, peerTurns);
        }
    }

    private static void report(
            String work, String unit, Function<Turn, Double> figure, List<Turn> serai, List<Turn> peer) {
        Bench.report(
                work,
                unit,
                serai.stream().map(figure).toList(),
                "OpenAS2",
                peer.stream().map(figure).toList());
    }

    /** Messages a second, and the CPU time that each took in the server and in this process. */
    record Turn(double rate, double serverMillis, double loadMillis) {}

    /** A server, and the folder that it writes the documents to. */
    record Side(long pid, As2Load load, Path output) {
        Turn turn(int seconds) throws IOException, InterruptedException {
            // Counting the files of all earlier turns would cost more with each. Both servers make the folder again.
            if (Files.exists(output)) {
                Files.move(output, output.resolveSibling("counted-" + UUID.randomUUID()));
            }
            long self = ProcessHandle.current().pid();
            double serverBefore = CpuTime.of(pid);
            double loadBefore = CpuTime.of(self);
            long start = System.nanoTime();
            int count = load.run(CLIENTS, seconds);
            for (int files = files(); files != count; files = files()) {
                if (Bench.secondsSince(start) > seconds + DRAIN_SECONDS) {
                    throw new IOException(output + " has " + files + " files for " + count + " documents.");
                }
                Thread.sleep(20);
            }
            return new Turn(
                    count / Bench.secondsSince(start),
                    (CpuTime.of(pid) - serverBefore) / 1000 / count,
                    (CpuTime.of(self) - loadBefore) / 1000 / count);
        }

        private int files() {
            return Objects.requireNonNullElse(output.toFile().list(), new String[0]).length;
        }
    }
}
