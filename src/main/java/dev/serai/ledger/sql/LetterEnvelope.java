package dev.serai.ledger.sql;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.serai.ledger.DeadLetter;
import dev.serai.ledger.LedgerException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * A dead letter's text exactly as it came. As ASCII JSON it can hold any character, in any database.
 *
 * @param pairs the headers; not an object, because Jackson refuses a lone surrogate in a field's name
 */
record LetterEnvelope(
        int version,
        String messageId,
        String correlationId,
        String channel,
        String reason,
        String detail,
        List<List<String>> pairs) {
    static final ObjectMapper JSON =
            JsonMapper.builder().enable(JsonWriteFeature.ESCAPE_NON_ASCII).build();

    Map<String, String> headers() {
        return headers(pairs);
    }

    static List<List<String>> pairs(Map<String, String> headers) {
        return headers.entrySet().stream()
                .map(header -> List.of(header.getKey(), header.getValue()))
                .toList();
    }

    static Map<String, String> headers(List<List<String>> pairs) {
        Map<String, String> headers = new LinkedHashMap<>();
        pairs.forEach(pair -> headers.put(pair.get(0), pair.get(1)));
        return headers;
    }

    static String encode(DeadLetter letter) {
        try {
            return JSON.writeValueAsString(new LetterEnvelope(
                    1,
                    letter.messageId(),
                    letter.correlationId(),
                    letter.channel(),
                    letter.reason(),
                    letter.detail(),
                    pairs(letter.headers())));
        } catch (JsonProcessingException e) {
            throw new LedgerException("The dead letter " + letter.id() + " cannot be encoded.", e);
        }
    }

    static LetterEnvelope decode(String id, String json) {
        try {
            return JSON.readValue(json, LetterEnvelope.class);
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("The dead letter " + id + " is damaged in the ledger.", e);
        }
    }
}
