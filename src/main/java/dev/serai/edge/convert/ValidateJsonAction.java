package dev.serai.edge.convert;

import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.schema.JsonSchemaCheck;
import dev.serai.settings.Settings;
import java.io.IOException;
import org.apache.camel.Exchange;

/** The bean of {@code serai-validate-json-action}. */
public final class ValidateJsonAction extends DocumentAction<JsonSchemaCheck> {
    private String schema = "";
    private boolean formats = true;

    public void setSchema(String schema) {
        this.schema = schema;
    }

    public void setFormats(boolean formats) {
        this.formats = formats;
    }

    @Override
    JsonSchemaCheck create(Settings settings) {
        return new JsonSchemaCheck(schema, formats, settings);
    }

    @Override
    void apply(JsonSchemaCheck check, InputDocument input, Exchange exchange) throws IOException {
        check.check(input);
    }
}
