- routeConfiguration:
    id: shared
    onException:
      - onException:
          exception: [java.lang.ArithmeticException]
          steps:
            - to: seda:fail #! seda:
- route: {routeConfigurationId: shared, from: {uri: "serai:one", steps: [{log: one}]}}
- route: {routeConfigurationId: shared, from: {uri: "serai:two", steps: [{log: two}]}}
- routeTemplate:
    id: pairs
    parameters: [{name: channel}]
    from:
      uri: "serai:{{channel}}"
      steps:
        - aggregate: {correlationExpression: {constant: a}, aggregationStrategy: "#grouped", completionSize: 2, steps: [{log: a}]}
- templatedRoute: {routeTemplateRef: pairs, parameters: [{name: channel, value: templated}]}
