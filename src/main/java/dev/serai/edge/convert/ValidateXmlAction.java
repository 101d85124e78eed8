package dev.serai.edge.convert;

import dev.serai.payload.convert.input.InputDocument;
import dev.serai.payload.convert.schema.XmlSchemaCheck;
import dev.serai.settings.Settings;
import java.io.IOException;
import org.apache.camel.Exchange;

/** The bean of {@code serai-validate-xml-action}. */
public final class ValidateXmlAction extends DocumentAction<XmlSchemaCheck> {
    private String schema = "";

    public void setSchema(String schema) {
        this.schema = schema;
    }

    @Override
    XmlSchemaCheck create(Settings settings) {
        return new XmlSchemaCheck(list(schema), settings);
    }

    @Override
    void apply(XmlSchemaCheck check, InputDocument input, Exchange exchange) throws IOException {
        check.check(input);
    }
}
