package dev.serai.ledger.sql;

import com.fasterxml.jackson.core.JsonProcessingException;
import dev.serai.ledger.Groups;
import dev.serai.ledger.LedgerException;
import java.util.List;
import java.util.Map;

/** The headers of a group's member, in the form that a {@link LetterEnvelope} gives them. */
record MemberEnvelope(int version, List<List<String>> pairs) {
    static String encode(Groups.Member member) {
        try {
            return LetterEnvelope.JSON.writeValueAsString(
                    new MemberEnvelope(1, LetterEnvelope.pairs(member.headers())));
        } catch (JsonProcessingException e) {
            throw new LedgerException("The member " + member.id() + " cannot be encoded.", e);
        }
    }

    static Map<String, String> decode(String id, String json) {
        try {
            return LetterEnvelope.headers(
                    LetterEnvelope.JSON.readValue(json, MemberEnvelope.class).pairs());
        } catch (JsonProcessingException e) {
            throw new IllegalStateException("The member " + id + " is damaged in the ledger.", e);
        }
    }
}
