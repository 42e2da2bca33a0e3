import type { InterceptedCall, Interceptor } from '@ezado/core'
import { checkKeys } from '@ezado/core/dialect'
import {
  context,
  type Histogram,
  type MeterProvider,
  metrics,
  SpanKind,
  SpanStatusCode,
  type TracerProvider,
  trace,
} from '@opentelemetry/api'
import { describeCall, describeFailure, isBatch, SCOPE } from './attributes.js'

export interface OpenTelemetryOptions {
  /** Default: the global one. */
  readonly tracerProvider?: TracerProvider
  /** Default: the global one. */
  readonly meterProvider?: MeterProvider
}

const histograms = new WeakMap<MeterProvider, Histogram>()

/** An interceptor that gives each call a CLIENT span, and records it in `db.client.operation.duration`. */
export function openTelemetry(options: OpenTelemetryOptions = {}): Interceptor {
  checkKeys('openTelemetry()', options, ['tracerProvider', 'meterProvider'])
  const { tracerProvider, meterProvider } = options

  async function intercept(call: InterceptedCall, next: () => Promise<unknown>): Promise<unknown> {
    const { name, attributes } = describeCall(call)
    const span = (tracerProvider ?? trace).getTracer(SCOPE).startSpan(name, {
      kind: SpanKind.CLIENT,
      // Each size would be a time series of its own, so the histogram goes without it.
      attributes: isBatch(call) ? { ...attributes, 'db.operation.batch.size': call.batchSize } : attributes,
    })
    const start = performance.now()
    let measured = attributes
    try {
      return await context.with(trace.setSpan(context.active(), span), next)
    } catch (error) {
      const failure = describeFailure(error, call)
      span.setAttributes(failure.attributes).setStatus({ code: SpanStatusCode.ERROR, message: failure.summary })
      measured = { ...attributes, ...failure.attributes }
      throw error
    } finally {
      // Looked up for each call, since the SDK may be started after the factory.
      durationsOf(meterProvider ?? metrics.getMeterProvider()).record((performance.now() - start) / 1000, measured)
      span.end()
    }
  }
  return Object.assign(intercept, { acceptsBatches: true })
}

function durationsOf(provider: MeterProvider): Histogram {
  let histogram = histograms.get(provider)
  if (histogram) return histogram
  histogram = provider.getMeter(SCOPE).createHistogram('db.client.operation.duration', {
    description: 'Duration of database client operations.',
    unit: 's',
    advice: { explicitBucketBoundaries: [0.001, 0.005, 0.01, 0.05, 0.1, 0.5, 1, 5, 10] },
  })
  histograms.set(provider, histogram)
  return histogram
}
