const double = (value) => value * 2;

export default (value) => (value ? double(value) : 0);
