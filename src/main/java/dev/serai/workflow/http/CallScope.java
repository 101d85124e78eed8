package dev.serai.workflow.http;

import com.fasterxml.jackson.databind.JsonNode;
import dev.serai.edge.http.HttpTarget;
import dev.serai.wdl.expression.Template;
import dev.serai.workflow.http.url.CallException;
import java.time.Instant;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.camel.Exchange;

/**
 * What a call takes from the run or the poll that makes it.
 *
 * @param headers those that name the run, which go to any host
 */
record CallScope(
        Exchange exchange,
        Function<Template, JsonNode> evaluator,
        Map<String, String> headers,
        long valueLimit,
        HttpTarget.Room room,
        Supplier<Instant> clock) {

    int mostBytes() {
        return (int) Math.min(valueLimit, Integer.MAX_VALUE - 16);
    }

    CallException tooLarge() {
        return new CallException(
                "ResponseTooLarge",
                "The answer is larger than " + valueLimit + " bytes, which is the limit for a value.");
    }
}
