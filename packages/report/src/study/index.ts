export { STUDY_FILES, studyFiles } from './study-files.ts';
export { concernsOf, periodText, STUDY_UNITS, studyRows, type StudyUnits } from './words.ts';
