package com.example;

import org.apache.camel.CamelContext;
import org.apache.camel.support.PluginHelper;
import org.apache.camel.support.ResourceHelper;

class YamlFlowTest extends OrderFlowContract {
    @Override
    void addFlow(CamelContext camel) throws Exception {
        PluginHelper.getRoutesLoader(camel)
                .loadRoutes(ResourceHelper.resolveMandatoryResource(camel, "file:routes/orders.camel.yaml"));
    }
}
