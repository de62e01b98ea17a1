export { gross, vat } from './rates';
