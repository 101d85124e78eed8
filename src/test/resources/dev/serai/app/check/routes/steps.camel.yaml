# A marked line must get a warning with the words after its mark, and no other line may get one.
# Each step's work fails: a message to a channel "lost-" then vanishes, and one to "kept-" is a dead letter.
- beans:
    - {name: grouped, type: org.apache.camel.processor.aggregate.StringAggregationStrategy}
    - {name: groups, type: org.apache.camel.processor.aggregate.MemoryAggregationRepository}
    - {name: controller, type: org.apache.camel.processor.aggregate.DefaultAggregateController}
    - {name: sagas, type: org.apache.camel.saga.InMemorySagaService}
    - {name: seen, type: org.apache.camel.support.processor.idempotent.MemoryIdempotentRepository}
- from: {uri: "kamelet:serai-http-source?path=/messages", steps: [{toD: "serai:${header.SeraiCorrelationId}"}]}
- from: {uri: "direct:fail", steps: [{throwException: {exceptionType: java.io.IOException, message: Broken}}]}
- from: {uri: "direct:slow", steps: [{delay: {constant: 1000}}, {to: "direct:fail"}]}
- from: {uri: "direct:part", steps: [{filter: {simple: "${body} == 'fail'", steps: [{to: "direct:fail"}]}}]}
- from: {uri: "seda:fail", steps: [{to: "direct:fail"}]}
- from: {uri: "seda:waited", steps: [{to: "direct:fail"}]}
- route:
    precondition: "{{configured:nothing}}"
    from: {uri: "serai:off", steps: [{wireTap: {uri: "direct:fail"}}]}
- from:
    uri: serai:lost-wire-tap
    steps:
      - wireTap: {uri: "direct:fail"} #! wireTap
- from:
    uri: serai:lost-seda
    steps:
      - to: "seda:fail" #! seda:
- from:
    uri: serai:lost-seda-by-setting
    steps:
      - to: "{{queue}}" #! seda:
- from:
    uri: serai:lost-seda-computed
    steps:
      - toD: "seda:${body}" #! seda:
- from:
    uri: serai:lost-seda-in-a-list
    steps:
      - recipientList: {constant: "log:a,seda:fail"} #! seda:
- from:
    uri: serai:lost-seda-on-a-slip
    steps:
      - routingSlip: {simple: "log:a,seda:${body}"} #! seda:
- from:
    uri: serai:kept-seda-that-waits
    steps:
      - to: "seda:waited?waitForTaskToComplete=Always"
- from:
    uri: serai:kept-seda-with-reply
    steps:
      - to: {uri: "seda:fail", pattern: InOut}
- from:
    uri: serai:kept-seda-in-enrich
    steps:
      - enrich: {constant: "seda:fail"}
- from:
    uri: serai:lost-stub
    steps:
      - to: "stub:nowhere" #! stub:
- from:
    uri: serai:lost-resequence
    steps:
      - resequence: {simple: "${body}", batchConfig: {batchTimeout: 50}, steps: [{to: "direct:fail"}]} #! resequence
- from:
    uri: serai:lost-sample
    steps:
      - sample: {messageFrequency: 2} #! sample
      - to: direct:fail
- from:
    uri: serai:kept-multicast
    steps:
      - multicast: {parallelProcessing: true, timeout: 0, steps: [{to: "direct:fail"}, {log: fine}]}
- from:
    uri: serai:lost-multicast-timeout
    steps:
      - multicast: {parallelProcessing: true, timeout: 50, steps: [{log: fine}, {to: "direct:slow"}]} #! timeout, multicast
- from:
    uri: serai:lost-multicast-strategy
    steps:
      - multicast: {aggregationStrategy: "#grouped", steps: [{log: fine}, {to: "direct:fail"}]} #! this multicast
- from:
    uri: serai:kept-multicast-stopping
    steps:
      - multicast: {aggregationStrategy: "#grouped", stopOnException: true, steps: [{log: fine}, {to: "direct:fail"}]}
- from:
    uri: serai:kept-multicast-sharing
    steps:
      - multicast: {aggregationStrategy: "#grouped", shareUnitOfWork: true, steps: [{log: fine}, {to: "direct:fail"}]}
- from:
    uri: serai:kept-multicast-latest
    steps:
      - multicast: {aggregationStrategy: "#class:org.apache.camel.processor.aggregate.UseLatestAggregationStrategy", steps: [{to: "direct:fail"}, {log: fine}]}
- from:
    uri: serai:kept-multicast-original
    steps:
      - multicast: {aggregationStrategy: "#class:org.apache.camel.processor.aggregate.UseOriginalAggregationStrategy", steps: [{log: fine}, {to: "direct:fail"}, {log: fine}]}
- from:
    uri: serai:lost-list-timeout
    steps:
      - recipientList: {constant: "log:a,direct:slow", parallelProcessing: true, timeout: 50} #! timeout, recipientList
- from:
    uri: serai:lost-list-strategy
    steps:
      - recipientList: {constant: "log:a,direct:fail", aggregationStrategy: "#grouped"} #! this recipientList
- from:
    uri: serai:kept-list
    steps:
      - recipientList: {constant: "direct:fail,log:a"}
- from:
    uri: serai:kept-split
    steps:
      - split: {constant: "fail,fine", steps: [{to: "direct:part"}]}
- from:
    uri: serai:lost-split-strategy
    steps:
      - split: {constant: "fine,fail", aggregationStrategy: "#grouped", steps: [{to: "direct:part"}]} #! this split
- from:
    uri: serai:lost-split-tolerance
    steps:
      - split: {constant: "fine,fail", maxFailedRecords: 5, steps: [{to: "direct:part"}]} #! maxFailedRecords
- from:
    uri: serai:lost-split-timeout
    steps:
      - split: {constant: "a", parallelProcessing: true, timeout: 50, steps: [{to: "direct:slow"}]} #! timeout, split
- from:
    uri: serai:lost-completion
    steps:
      - onCompletion: {steps: [{to: "direct:fail"}]} #! onCompletion
      - log: fine
- from:
    uri: serai:lost-completion-parallel
    steps:
      - onCompletion: {mode: BeforeConsumer, parallelProcessing: true, steps: [{to: "direct:fail"}]} #! onCompletion
      - log: fine
- from:
    uri: serai:kept-completion
    steps:
      - onCompletion: {mode: BeforeConsumer, steps: [{to: "direct:fail"}]}
      - log: fine
- from:
    uri: serai:completion-that-logs
    steps:
      - onCompletion: {steps: [{log: fine}]}
      - log: fine
- from:
    uri: serai:lost-aggregate
    steps:
      - aggregate: {correlationExpression: {constant: a}, aggregationStrategy: "#grouped", aggregationRepository: "#groups", completionSize: 1, steps: [{to: "direct:fail"}]} #! aggregationRepository, aggregate
- from:
    uri: serai:aggregate-controlled
    steps:
      - aggregate: {correlationExpression: {constant: a}, aggregationStrategy: "#grouped", aggregateController: "#controller", completionSize: 2, steps: [{to: "direct:fail"}]} #! aggregateController, aggregate
- from:
    uri: serai:aggregate-batch
    steps:
      - aggregate: {correlationExpression: {constant: a}, aggregationStrategy: "#grouped", completionFromBatchConsumer: true, steps: [{to: "direct:fail"}]} #! completionFromBatchConsumer, aggregate
- from:
    uri: serai:kept-aggregate
    steps:
      - aggregate: {correlationExpression: {constant: a}, aggregationStrategy: "#grouped", completionSize: 1, steps: [{to: "direct:fail"}]}
- from:
    uri: serai:idempotent-in-memory
    steps:
      - idempotentConsumer: {simple: "${body}", idempotentRepository: seen, eager: false, steps: [{to: "direct:fail"}]} #! idempotentConsumer has its repository in memory
- from:
    uri: serai:idempotent-eager
    steps:
      - idempotentConsumer: {simple: "${body}", idempotentRepository: filed, steps: [{to: "direct:fail"}]} #! idempotentConsumer marks
- from:
    uri: serai:kept-idempotent
    steps:
      - idempotentConsumer: {simple: "${body}", idempotentRepository: filed, eager: false, steps: [{to: "direct:fail"}]}
- from:
    uri: serai:saga
    steps:
      - saga: {steps: [{to: "direct:fail"}]} #! saga
- from:
    uri: serai:kept-threads
    steps:
      - threads: {poolSize: 1}
      - to: direct:fail
- from:
    uri: serai:kept-delay
    steps:
      - delay: {constant: 10, asyncDelayed: true}
      - to: direct:fail
- from:
    uri: serai:kept-throttle
    steps:
      - throttle: {constant: 10, asyncDelayed: true}
      - to: direct:fail
- from:
    uri: serai:kept-claim-check
    steps:
      - claimCheck: {operation: Push}
      - to: direct:fail
- from:
    uri: serai:kept-topic
    steps:
      - loadBalance: {topicLoadBalancer: {}, steps: [{log: fine}, {to: "direct:fail"}]}
- from:
    uri: serai:kept-failover
    steps:
      - loadBalance: {failoverLoadBalancer: {}, steps: [{to: "direct:fail"}, {to: "direct:fail"}]}
- from:
    uri: serai:switched-off
    steps:
      - wireTap: {uri: "direct:fail", disabled: true}
      - log: fine
- from:
    uri: serai:not-chosen
    steps:
      - choice: {precondition: true, when: [{simple: "{{configured:nothing}}", steps: [{wireTap: {uri: "direct:fail"}}]}]}
      - log: fine
- from:
    uri: serai:chosen
    steps:
      - choice: {precondition: true, when: [{simple: "{{configured:queue}}", steps: [{wireTap: {uri: "direct:fail"}}]}]} #! wireTap
- from:
    uri: serai:lost-kamelet
    steps:
      - to: "kamelet:park?where=seda:fail"
