<template>
  <h1>Leadline</h1>
</template>
