// The laws, on large types that others wrote and on real values of them.
import { deepStrictEqual } from 'node:assert';
import { createRequire } from 'node:module';
import * as dynamic from 'deep';
import { transformSync } from 'deep/swc';
import { describe, expect, test } from 'vitest';
import { project } from '../support/compile.js';

const require = createRequire(import.meta.url);

/** SWC, since Babel takes seconds over routines of this size. */
function modelOf(type, references = '') {
  const source = `${references}\nimport deep from 'deep/macro';\nexport const model = deep.model<${type}>();`;
  const app = project({ 'main.ts': source });
  const jsc = { target: 'es2022', parser: { syntax: 'typescript' } };
  app.write('out.js', transformSync(source, { filename: app.path('main.ts'), jsc }).code);
  return require(app.path('out.js')).model;
}

/** Holds a model to the laws on each value and the next. Only values that match their type are validated. */
function expectLaws(model, values, { validate }) {
  values.forEach((a, index) => {
    const b = values[(index + 1) % values.length];
    const copy = model.clone(a);
    deepStrictEqual(copy, a);
    expect(model.equal(copy, a)).toBe(true);
    const patch = model.diff(a, b);
    expect(dynamic.isEmpty(patch)).toBe(model.equal(a, b));
    const results = [
      model.patched(a, patch, { validate }),
      dynamic.patched(a, patch),
      model.apply(copy, patch, { validate }),
    ];
    for (const result of results) expect(model.equal(result, b)).toBe(true);
    expect(model.equal(model.patched(b, dynamic.reverse(patch), { validate }), a)).toBe(true);
    if (!validate) return;
    for (const result of results) expect(result).toEqual(b);
    expect(model.patched(a, dynamic.diff(a, b))).toEqual(b);
  });
}

describe('the laws hold', () => {
  test('for every example of WebhookEvent, though some do not match it', () => {
    const examples = require('@octokit/webhooks-examples').flatMap((event) => event.examples);
    expect(examples.length).toBeGreaterThan(300);
    expectLaws(modelOf("import('@octokit/webhooks-types').WebhookEvent"), examples, { validate: false });
  });

  test('for GeoJSON', () => {
    const ring = (size) => [
      [0, 0],
      [size, 0],
      [size, size],
      [0, 0],
    ];
    const geometries = [
      { type: 'Point', coordinates: [1, 2] },
      { type: 'Point', coordinates: [1, 2, 3], bbox: [1, 2, 3, 1, 2, 3] },
      { type: 'LineString', coordinates: ring(1), bbox: [0, 0, 1, 1] },
      { type: 'Polygon', coordinates: [ring(9), ring(1)] },
      { type: 'MultiPolygon', coordinates: [[ring(9)], [ring(2), ring(1)]] },
    ];
    const nested = { type: 'GeometryCollection', geometries: [{ type: 'GeometryCollection', geometries }] };
    const features = [...geometries, nested].map((geometry, id) => ({
      type: 'Feature',
      id: id % 2 ? id : `${id}`,
      properties: id % 3 ? { name: `${id}`, nested: { list: [id] } } : null,
      geometry,
    }));
    const collections = [features, features.toReversed(), features.slice(2)].map((list) => ({
      type: 'FeatureCollection',
      features: list,
    }));
    const values = [...geometries, nested, ...features, ...collections];
    expectLaws(modelOf("import('geojson').GeoJSON"), values, { validate: true });
  });

  test('for a FHIR bundle', () => {
    const patient = (family) => ({
      resourceType: 'Patient',
      name: [{ family, given: ['A', family] }],
      extension: [{ url: 'a', extension: [{ url: 'b', valueString: family }] }],
    });
    const weight = (value) => ({
      resourceType: 'Observation',
      status: 'final',
      code: { coding: [{ system: 'http://loinc.org', code: '29463-7' }] },
      valueQuantity: { value, unit: 'kg' },
      contained: [patient(`${value}`)],
    });
    const bundle = (...resources) => ({
      resourceType: 'Bundle',
      type: 'collection',
      entry: resources.map((resource) => ({ resource })),
    });
    const values = [
      bundle(patient('a')),
      bundle(patient('b'), weight(70)),
      bundle(weight(71), patient('b')),
      bundle(bundle(weight(1)), weight(72)),
    ];
    const model = modelOf('fhir.Bundle', '/// <reference types="fhir" />');
    expectLaws(model, values, { validate: true });
    expect(model.diff(bundle(weight(1)), bundle({ ...weight(1), status: 'amended' })).ops).toMatchObject([
      { op: 'replace', path: '/entry/0/resource/status' },
    ]);
  });

  test("for tldraw's records", async () => {
    const tldraw = await import('@tldraw/tlschema');
    const { types } = tldraw.createTLSchema();
    const page = (name) => types.page.create({ name, index: 'a1' });
    const shape = (type, props, x) => types.shape.create({ type, props, x, index: 'a1', parentId: 'page:1' });
    const text = (words) => ({
      color: 'black',
      size: 'm',
      font: 'draw',
      textAlign: 'start',
      w: 8,
      scale: 1,
      autoSize: true,
      richText: tldraw.toRichText(words),
    });
    const records = [
      page('One'),
      page('Two'),
      types.camera.create({ x: 1 }),
      types.document.create({ id: tldraw.TLDOCUMENT_ID }),
      types.instance.create({ id: tldraw.TLINSTANCE_ID, currentPageId: 'page:1' }),
      shape('group', {}, 1),
      shape('text', text('Hello'), 2),
      shape('text', text('Hello\nagain'), 3),
    ].map((record) => types[record.typeName].validate(record));
    expectLaws(modelOf("import('@tldraw/tlschema').TLRecord"), records, { validate: true });
  });
});
