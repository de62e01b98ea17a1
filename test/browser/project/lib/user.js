import * as React from 'react';
import { createElement, useId } from 'react';
import { renderToString } from 'react-dom/server.browser';
import unnamed, { now } from './clock.js';

const kept = now;
const Field = () => `${useId()} ${React.useId()}`;

export const time = () => now();
export const byDefault = () => unnamed();
export const keptTime = () => kept();
export const field = () => renderToString(createElement(Field));
export const mode = () => import.meta.env.VITE_MODE;
