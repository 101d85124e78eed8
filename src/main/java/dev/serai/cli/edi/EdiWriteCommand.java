package dev.serai.cli.edi;

import dev.serai.content.Content;
import dev.serai.content.Spool;
import dev.serai.edi.definition.Definitions;
import dev.serai.edi.syntax.ControlNumberText;
import dev.serai.edi.syntax.EdiStandard;
import dev.serai.edi.write.InterchangeWriter;
import dev.serai.edi.write.OutboundTransaction;
import dev.serai.edi.write.WriteOptions;
import dev.serai.payload.PayloadException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.LongSupplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

/** {@code serai edi write}. */
@Command(name = "write", description = "Prints one interchange that holds the transactions of JSON or XML files.")
final class EdiWriteCommand extends EdiSubcommand {
    @Parameters(arity = "1..*", paramLabel = "FILE", description = "The documents, in order, or - for standard input.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private EnvelopeOptions envelopeOptions = new EnvelopeOptions();

    private final Map<Path, Content> piped = new HashMap<>();
    private Map<String, String> latestEnvelope = Map.of();

    @Override
    int run(Definitions definitions, Spool spool) throws IOException {
        OutboundTransaction first =
                about(files.get(0), () -> OutboundTransaction.parse(read(files.get(0), spool), definitions, spool));
        Map<String, String> envelope = first.envelope();
        WriteOptions options = envelopeOptions.options(first.standard(), envelope);
        Content interchange = writeToFit(options, envelope, definitions, spool);
        if (envelopeOptions.lacksParties(envelope)) {
            note(
                    "The first document does not name both parties. Give --sender and --receiver to replace SENDER and RECEIVER.");
        }
        print(interchange);
        return 0;
    }

    private Content writeToFit(WriteOptions options, Map<String, String> envelope, Definitions definitions, Spool spool)
            throws IOException {
        PayloadException refusal;
        try {
            return write(options, envelope, definitions, spool);
        } catch (PayloadException e) {
            refusal = unwritable(e);
        }
        for (EnvelopeOptions.Fallback fallback : envelopeOptions.fallbacks(options, envelope, latestEnvelope)) {
            try {
                Content interchange = write(fallback.options(), envelope, definitions, spool);
                note("The data does not fit " + envelope.getOrDefault("syntax", "the first choice")
                        + ", so the interchange is written with " + fallback.words() + ".");
                return interchange;
            } catch (PayloadException e) {
                refusal = unwritable(e);
            }
        }
        throw refusal;
    }

    /** Other options mend no other failure, so that is thrown at once. */
    private static PayloadException unwritable(PayloadException failure) {
        if (!failure.reason().equals("edi-unwritable")) {
            throw failure;
        }
        return failure;
    }

    /** Nothing is printed unless all of it could be written. */
    private Content write(WriteOptions options, Map<String, String> envelope, Definitions definitions, Spool spool)
            throws IOException {
        Spool.Output bytes = spool.create();
        InterchangeWriter writer = new InterchangeWriter(
                bytes,
                options,
                envelopeOptions.firstNumber(envelope, "controlNumber"),
                numbersFrom(envelopeOptions.firstNumber(envelope, "groupControlNumber")),
                now());
        Set<String> used = new HashSet<>();
        LongSupplier spare = numbersFrom(1);
        List<String> parties = envelopeOptions.partiesOf(envelope);
        boolean grouped = options.standard() == EdiStandard.X12 || EnvelopeOptions.namesGroup(envelope);
        List<String> group = List.of();
        for (Path file : files) {
            try (Spool own = scratch()) {
                OutboundTransaction transaction =
                        about(file, () -> OutboundTransaction.parse(read(file, spool), definitions, own));
                latestEnvelope = transaction.envelope();
                if (grouped && !group.equals(groupOf(transaction))) {
                    group = groupOf(transaction);
                    Map<String, String> named = EnvelopeOptions.namesGroup(latestEnvelope) ? latestEnvelope : envelope;
                    writer.startGroup(envelopeOptions.groupSender(named), envelopeOptions.groupReceiver(named));
                    used.clear();
                }
                String number = number(transaction, used, spare);
                about(file, () -> {
                    writer.add(transaction, number);
                    return number;
                });
                if (transaction.envelope().containsKey("sender")
                        && !parties.equals(envelopeOptions.partiesOf(transaction.envelope()))) {
                    note(file + " names other parties than the first document, and is written from " + parties.get(0)
                            + " to " + parties.get(1) + ".");
                }
            }
        }
        writer.finish();
        return bytes.finish();
    }

    /** What neighbours must share to stand in one group: their kind, and the group that they came in. */
    private static List<String> groupOf(OutboundTransaction transaction) {
        Map<String, String> envelope = transaction.envelope();
        return Stream.concat(
                        Stream.of(transaction.functionalId(), transaction.version()),
                        Stream.of("controlNumber", "groupControlNumber", "groupSender", "groupReceiver")
                                .map(key -> envelope.getOrDefault(key, "")))
                .toList();
    }

    /** A document keeps its control number unless it has none that will do. */
    private static String number(OutboundTransaction transaction, Set<String> used, LongSupplier spare) {
        String number = transaction.controlNumber();
        String form = transaction.standard() == EdiStandard.X12 ? "[\\w ./-]{1,9}" : "\\P{Cc}{1,14}";
        while (number.isBlank() || !number.matches(form) || !used.add(number)) {
            number = ControlNumberText.of(spare.getAsLong(), 4);
        }
        return number;
    }

    /** Standard input or a pipe can be read only once. */
    private Content read(Path file, Spool spool) throws IOException {
        if (Files.isRegularFile(file) && !file.toString().equals("-")) {
            return content(file, spool);
        }
        if (!piped.containsKey(file)) {
            piped.put(file, content(file, spool));
        }
        return Objects.requireNonNull(piped.get(file));
    }

    private interface Work<T> {
        T run() throws IOException;
    }

    private static <T> T about(Path file, Work<T> work) throws IOException {
        try {
            return work.run();
        } catch (PayloadException e) {
            throw new PayloadException(e.reason(), file + ": " + e.detail(), e);
        }
    }
}
