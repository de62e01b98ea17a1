exports.plain = () => 'real';
