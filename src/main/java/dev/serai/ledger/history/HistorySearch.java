package dev.serai.ledger.history;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses messages. For each term a message must have a step that bears it, between the two times; an outcome must also
 * be the message's present one.
 */
public record HistorySearch(
        List<SearchTerm> terms,
        @Nullable Instant from,
        @Nullable Instant to) {
    public static HistorySearch of(SearchTerm... terms) {
        return new HistorySearch(List.of(terms), null, null);
    }

    public boolean covers(Step step) {
        long at = step.at().toEpochMilli();
        return (from == null || at >= from.toEpochMilli()) && (to == null || at <= to.toEpochMilli());
    }

    public boolean matches(Trace trace) {
        List<Step> steps = trace.steps().stream().filter(this::covers).toList();
        return !steps.isEmpty()
                && terms.stream()
                        .allMatch(term -> steps.stream().anyMatch(term::isOn)
                                && (term.field() != SearchTerm.Field.OUTCOME
                                        || trace.outcome().name().equals(term.value())));
    }
}
