package dev.serai.edi.read;

import dev.serai.edi.definition.Definitions;
import dev.serai.edi.syntax.EdiError;
import dev.serai.edi.syntax.EdiLimits;
import dev.serai.edi.syntax.EdiProblem;
import dev.serai.edi.syntax.InterchangeHeader;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What only a pass to an interchange's trailer tells, and must be known before any of its transactions is accepted.
 *
 * @param length of the body in bytes
 * @param badGroups the errors of each group that has any, by its index
 * @param acknowledgements how many of the transactions are acknowledgements
 * @param receipts the number of TA1 segments
 * @param allText whether the charset that was tried reads every segment
 */
record InterchangeSurvey(
        long length,
        List<EdiError> errors,
        Map<Long, List<EdiError>> badGroups,

        long transactions,
        long acknowledgements,
        long receipts,
        boolean allText) {
    static InterchangeSurvey of(InterchangeBody body, InterchangeHeader header) throws IOException {
        try (EnvelopeWalker walker = new EnvelopeWalker(body.scan().watchingForHeaders(), header, Definitions.NONE)) {
            Map<Long, List<EdiError>> badGroups = new TreeMap<>();

            long bad = 0;
            long transactions = 0;
            long acknowledgements = 0;
            long receipts = 0;
            for (EnvelopePart part = walker.next(); part != null; part = walker.next()) {
                if (part instanceof EnvelopePart.GroupEnd end) {

                    if (!end.result().errors().isEmpty() && ++bad <= EdiLimits.BAD_GROUPS) {
                        badGroups.put(end.index(), end.result().errors());
                    }
                } else if (part instanceof EnvelopePart.Enclosed each) {
                    transactions++;
                    acknowledgements += Transaction.isAcknowledgement(header.standard(), each.header()) ? 1 : 0;
                } else if (part instanceof EnvelopePart.Receipt) {
                    receipts++;
                }
            }
            if (bad > EdiLimits.BAD_GROUPS) {
                walker.errors()
                        .add(
                                EdiProblem.INTERCHANGE_OVER_LIMIT,
                                "",
                                0,
                                "More than " + EdiLimits.BAD_GROUPS + " groups have errors.");
            }
            return new InterchangeSurvey(
                    walker.position(),
                    walker.errors().list(),
                    badGroups,
                    transactions,
                    acknowledgements,
                    receipts,
                    walker.isAllText());
        }
    }
}
