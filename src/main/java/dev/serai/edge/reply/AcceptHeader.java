package dev.serai.edge.reply;

import dev.serai.payload.MediaType;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Chooses between JSON and XML by an Accept header (RFC 9110, section 12.5.1). */
final class AcceptHeader {
    static final String JSON = "application/json";
    static final String XML = "application/xml";

    private record Match(String offer, double quality, int precision) {}

    private AcceptHeader() {}

    /** The best offer; the preferred one among equals; nothing when none is acceptable. */
    static Optional<String> choose(List<String> headers, String preferred) {
        String all = String.join(",", headers).replaceAll("\"[^\"]*\"", "quoted");
        if (all.isBlank()) {
            return Optional.of(preferred);
        }
        List<MediaType> ranges = Stream.of(all.split(",", -1))
                .map(range -> MediaType.parse(range.replaceFirst("^\\s*\\*\\s*(;|$)", "*/*$1")))
                .toList();
        return Stream.of(preferred, JSON, XML, "text/xml")
                .flatMap(
                        offer -> ranges.stream()
                                .map(range -> match(offer, range))
                                .max(Comparator.comparingInt(Match::precision))
                                .stream())
                .filter(match -> match.precision() > 0 && match.quality() > 0)
                .min(Comparator.comparingDouble(Match::quality)
                        .thenComparingInt(Match::precision)
                        .reversed())
                .map(Match::offer);
    }

    private static Match match(String offer, MediaType range) {
        int precision = List.of("*/*", offer.substring(0, offer.indexOf('/')) + "/*", offer)
                        .indexOf(range.name())
                + 1;
        String quality = range.parameter("q").orElse("1").strip();
        return new Match(
                offer,
                quality.matches("\\d+\\.?\\d*|\\.\\d+") ? Math.min(1, Double.parseDouble(quality)) : 0,
                precision);
    }
}
