export { type Column, exportList, type List } from './list.js';
export { type ListName, LISTS } from './lists.js';
