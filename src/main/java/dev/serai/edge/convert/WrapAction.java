package dev.serai.edge.convert;

import dev.serai.channel.Bodies;
import dev.serai.payload.MediaType;
import dev.serai.payload.PayloadType;
import dev.serai.payload.convert.Converter;
import dev.serai.payload.convert.input.InputDocument;
import dev.serai.settings.Settings;
import dev.serai.settings.SetupException;
import java.io.IOException;
import org.apache.camel.Exchange;
import org.jspecify.annotations.Nullable;

/** The bean of {@code serai-wrap-action}. */
public final class WrapAction extends DocumentAction<Converter> {
    private @Nullable MediaType contentType;

    public void setContentType(String type) {
        contentType = MediaType.parse(type);
        if (!contentType.name().contains("/")) {
            throw new SetupException("The contentType '" + type + "' is not a media type such as application/pdf.");
        }
    }

    @Override
    Converter create(Settings settings) {
        return new Converter(settings);
    }

    @Override
    void apply(Converter converter, InputDocument input, Exchange exchange) throws IOException {
        InputDocument labelled = contentType == null ? input : new InputDocument(input.content(), contentType);
        replace(exchange.getMessage(), converter.wrap(labelled, Bodies.spool(exchange)), PayloadType.JSON, true);
    }
}
