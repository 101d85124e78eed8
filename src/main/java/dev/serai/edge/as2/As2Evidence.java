package dev.serai.edge.as2;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.serai.as2.Mic;
import dev.serai.as2.message.MimeWriter;
import dev.serai.content.Content;
import dev.serai.payload.mime.MimeEntity;
import dev.serai.retry.Fault;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What the ledger keeps about one message. Format 1 is a line of JSON, and then the MDN byte for byte.
 *
 * @param sha256 of the document
 * @param mics the first is the MIC of RFC 4130; an unsigned message of ours has alternatives
 * @param sends how often the partner's server has taken it
 * @param at when it was received or last sent, in ISO 8601
 * @param reason why the MDN proves nothing, or empty
 * @param mdn the MDN with its HTTP headers, or nothing
 */
public record As2Evidence(
        State state,
        String messageId,
        String sha256,
        List<String> mics,
        int sends,
        String at,
        String reason,
        String detail,
        Content mdn) {
    private static final int VERSION = 1;
    private static final ObjectMapper JSON = new ObjectMapper();

    /** Where a message stands. */
    public enum State {
        /** It came from the partner, and is stored. */
        RECEIVED,
        /** Ours, and no MDN was asked for. */
        SENT,
        /** Ours, and its asynchronous MDN has not come yet. */
        WAITING,
        /** Ours, and its MDN proves that it arrived. */
        CONFIRMED,
        /** Ours, its asynchronous MDN is negative or wrong, and it is about to become a dead letter. */
        REJECTED,
        /** Ours, and given up. A replay sends it afresh. */
        FAILED
    }

    static As2Evidence of(State state, String messageId, String sha256, List<Mic> mics, Instant now) {
        return new As2Evidence(
                state,
                messageId,
                sha256,
                mics.stream().map(Mic::toString).toList(),
                0,
                now.toString(),
                "",
                "",
                Content.of(new byte[0]));
    }

    As2Evidence in(State next) {
        return new As2Evidence(next, messageId, sha256, mics, sends, at, reason, detail, mdn);
    }

    As2Evidence sent(int times, Instant when) {
        return new As2Evidence(state, messageId, sha256, mics, times, when.toString(), reason, detail, mdn);
    }

    As2Evidence because(Optional<Fault> fault) {
        return new As2Evidence(
                state,
                messageId,
                sha256,
                mics,
                sends,
                at,
                fault.map(Fault::reason).orElse(""),
                fault.map(Fault::detail).orElse(""),
                mdn);
    }

    As2Evidence with(MimeEntity receipt) {
        return new As2Evidence(
                state, messageId, sha256, mics, sends, at, reason, detail, MimeWriter.serialize(receipt));
    }

    byte[] encode() throws IOException {
        ObjectNode json = JSON.createObjectNode()
                .put("version", VERSION)
                .put("state", state.name())
                .put("messageId", messageId)
                .put("sha256", sha256)
                .put("sends", sends)
                .put("at", at)
                .put("reason", reason)
                .put("detail", detail);
        mics.forEach(json.putArray("mics")::add);
        byte[] line = JSON.writeValueAsBytes(json);
        ByteArrayOutputStream out = new ByteArrayOutputStream(line.length + 1 + (int) mdn.size());
        out.write(line);
        out.write('\n');
        mdn.writeTo(out);
        return out.toByteArray();
    }

    static As2Evidence decode(byte[] stored) throws IOException {
        int end = IntStream.range(0, stored.length)
                .filter(i -> stored[i] == '\n')
                .findFirst()
                .orElse(0);
        JsonNode json = JSON.readTree(stored, 0, end);
        if (json.path("version").asInt() != VERSION) {
            throw new IOException("it is not of format " + VERSION + ", which this Serai reads");
        }
        return new As2Evidence(
                State.valueOf(json.path("state").asText()),
                json.path("messageId").asText(),
                json.path("sha256").asText(),
                json.path("mics").valueStream().map(JsonNode::asText).toList(),
                json.path("sends").asInt(),
                json.path("at").asText(),
                json.path("reason").asText(),
                json.path("detail").asText(),
                Content.of(stored).slice(end + 1L, stored.length - end - 1L));
    }

    List<Mic> expected() {
        return mics.stream().flatMap(mic -> Mic.parse(mic).stream()).toList();
    }

    /** Whether nothing more needs to be sent. */
    boolean settled() {
        return state == State.CONFIRMED || state == State.SENT;
    }
}
